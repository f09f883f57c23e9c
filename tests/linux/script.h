// A made-up program, told as the kernel would see it. Places and lengths are in pages.
#pragma once

#include <cstdint>
#include <string>

#include "sim/engine/simulation.h"
#include "sim/settings/memory_size.h"

namespace pagegrind::test {

inline constexpr std::uint64_t kPage = 4096;
inline constexpr std::uint32_t kReadWrite = MapFlags::kRead | MapFlags::kWrite;

struct Host {
  std::string policy = "linux-mglru";
  std::uint64_t limit = kMaxFrames.count;
  std::string model = "linux";
  Listener* listener = nullptr;
};

class Script {
 public:
  Script();

  // What follows is done by this process. The first one is 0.
  Script& as(std::uint32_t process);
  Script& fork(std::uint32_t child, std::uint32_t flags = 0);
  Script& exit();

  // File 0 is anonymous memory.
  Script& map(std::uint64_t first, std::uint64_t pages, std::uint32_t flags = kReadWrite,
              std::uint32_t file = 0);
  Script& unmap(std::uint64_t first, std::uint64_t pages);
  Script& move(std::uint64_t first, std::uint64_t pages, std::uint64_t destination);
  Script& advise(std::uint64_t first, std::uint64_t pages, Advice advice);
  Script& load(std::uint64_t first, std::uint64_t pages = 1);
  Script& store(std::uint64_t first, std::uint64_t pages = 1);

  // A file's descriptor has the file's number.
  Script& create(std::uint32_t file, std::uint64_t pages, std::uint32_t flags = 0);
  Script& open(std::uint32_t file, std::uint32_t flags = 0);
  Script& close(std::uint32_t file);
  // These two make one call for each page.
  Script& read(std::uint32_t file, std::uint64_t first, std::uint64_t pages = 1);
  Script& write(std::uint32_t file, std::uint64_t first, std::uint64_t pages = 1);
  Script& sync(std::uint32_t file);
  Script& unlink(std::uint32_t file);

  Script& add(Event event);
  Script& run_until(std::uint64_t instructions);

  Measurement measure(const Host& host = {}) const;
  Counters count(const Host& host = {}) const { return measure(host).counters; }
  Usage peak(const Host& host = {}) const { return measure(host).usage.at_peak; }

 private:
  std::uint32_t position() const { return static_cast<std::uint32_t>(chunk_.references.size()); }
  Script& touch(std::uint64_t first, std::uint64_t pages, bool is_write);
  Script& transfer(EventKind kind, std::uint32_t file, std::uint64_t first, std::uint64_t pages);

  Chunk chunk_;
  SpaceId running_{};
};

}  // namespace pagegrind::test
