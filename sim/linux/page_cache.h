// The one cache of files' pages, which read(), write() and every process's mappings share. Shared
// memory lives here too, as files that have only swap behind them.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "sim/linux/cgroup.h"
#include "sim/linux/file.h"

namespace pagegrind::mm {

class PageCache {
 public:
  // `on_use` is told of each page that read() or write() uses, and whether it was in memory.
  using OnUse = std::function<void(PageId, Eighths stored, bool is_hit)>;
  PageCache(Cgroup& cgroup, OnUse on_use) : cgroup_(cgroup), on_use_(std::move(on_use)) {}

  File& file(FileId id);
  void introduce(const Event& event);
  std::shared_ptr<OpenFile> open(FileId id, std::uint32_t flags = 0);
  // Frees an unlinked file that nothing holds.
  void release_if_unused(File& file);

  void read(OpenFile& opened, Bytes offset, Bytes length);
  void write(OpenFile& opened, Bytes offset, Bytes length);
  void advise(OpenFile& opened, Advice advice, Bytes offset, Bytes length);
  void truncate(File& file, Bytes size);
  void sync(FileId id);

  // kNoPage unless the page is in memory.
  PageId cached(File& file, PageIndex index);
  // Brings the page in for a fault, with read-ahead.
  PageId fetch(OpenFile& opened, PageIndex index, Advice pattern, Arrival arrival);

 private:
  PageId folio_at(File& file, PageIndex index);
  FileReadAhead::IsCached is_cached(File& file);
  // Returns how many pages came from the disk.
  Pages read_window(File& file, Window window, Arrival arrival, PageId wanted = kNoPage);
  bool read_page(const File& file, PageIndex index, PageId page, Arrival arrival);
  // The page is absent, and the program waits for it.
  PageId demand(File& file, PageIndex index, Window window, Arrival arrival);
  PageId fetch_shared(File& file, PageIndex index, Arrival arrival, bool is_fault);
  PageId page_to_read(OpenFile& opened, PageIndex index, std::uint64_t wanted);
  PageId page_to_write(File& file, PageIndex index, Eighths stored, bool is_overwritten);
  void transfer_directly(bool is_write, Pages pages);
  void erase(File& file, PageIndex start, PageIndex end);

  Cgroup& cgroup_;
  OnUse on_use_;
  std::map<FileId, File> files_;
  SwapReadAhead shared_read_ahead_;
  std::vector<PageId> batch_;
};

}  // namespace pagegrind::mm
