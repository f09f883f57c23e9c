#include "tests/linux/script.h"

#include <stdexcept>
#include <utility>

#include "sim/policy/choice.h"

namespace pagegrind::test {

Script::Script() {
  chunk_.is_kernels_view = true;
  chunk_.footprint = Pages{1};
}

Script& Script::as(std::uint32_t process) {
  running_ = SpaceId{process};
  return *this;
}

Script& Script::add(Event event) {
  event.space = running_;
  chunk_.events.push_back({position(), std::move(event)});
  return *this;
}

Script& Script::run_until(std::uint64_t instructions) {
  // A reading takes effect at a reference, so the program uses its zero page.
  load(1);
  chunk_.milestones.push_back({position(), instructions});
  return *this;
}

Script& Script::fork(std::uint32_t child, std::uint32_t flags) {
  return add({.kind = EventKind::kFork, .number = child, .flags = flags});
}

Script& Script::exit() { return add({.kind = EventKind::kProcessEnd}); }

Script& Script::map(std::uint64_t first, std::uint64_t pages, std::uint32_t flags,
                    std::uint32_t file) {
  return add({.kind = EventKind::kMap,
              .address = first * kPage,
              .length = Bytes{pages * kPage},
              .file = FileId{file},
              .flags = flags});
}

Script& Script::unmap(std::uint64_t first, std::uint64_t pages) {
  return add({EventKind::kRemove, {}, first * kPage, Bytes{pages * kPage}});
}

Script& Script::move(std::uint64_t first, std::uint64_t pages, std::uint64_t destination) {
  return add({EventKind::kMove, {}, first * kPage, Bytes{pages * kPage}, destination * kPage});
}

Script& Script::advise(std::uint64_t first, std::uint64_t pages, Advice advice) {
  return add({.kind = EventKind::kAdvise,
              .address = first * kPage,
              .length = Bytes{pages * kPage},
              .number = static_cast<std::uint32_t>(advice)});
}

Script& Script::touch(std::uint64_t first, std::uint64_t pages, bool is_write) {
  for (std::uint64_t page = first; page < first + pages; ++page) {
    chunk_.references.push_back({PageId{0}, 0, is_write});
    chunk_.origins.push_back(
        {page * kPage, running_, is_write ? AccessKind::kWrite : AccessKind::kRead, is_write});
    chunk_.writes += is_write ? 1 : 0;
  }
  return *this;
}

Script& Script::load(std::uint64_t first, std::uint64_t pages) {
  return touch(first, pages, false);
}

Script& Script::store(std::uint64_t first, std::uint64_t pages) {
  return touch(first, pages, true);
}

Script& Script::create(std::uint32_t file, std::uint64_t pages, std::uint32_t flags) {
  add({.kind = EventKind::kFile,
       .length = Bytes{pages * kPage},
       .file = FileId{file},
       .flags = flags});
  return open(file);
}

Script& Script::open(std::uint32_t file, std::uint32_t flags) {
  return add({.kind = EventKind::kOpen, .file = FileId{file}, .number = file, .flags = flags});
}

Script& Script::close(std::uint32_t file) {
  return add({.kind = EventKind::kClose, .number = file});
}

Script& Script::transfer(EventKind kind, std::uint32_t file, std::uint64_t first,
                         std::uint64_t pages) {
  for (std::uint64_t page = first; page < first + pages; ++page) {
    add({.kind = kind,
         .length = Bytes{kPage},
         .file = FileId{file},
         .offset = Bytes{page * kPage},
         .number = file});
  }
  return *this;
}

Script& Script::read(std::uint32_t file, std::uint64_t first, std::uint64_t pages) {
  return transfer(EventKind::kFileRead, file, first, pages);
}

Script& Script::write(std::uint32_t file, std::uint64_t first, std::uint64_t pages) {
  return transfer(EventKind::kFileWrite, file, first, pages);
}

Script& Script::sync(std::uint32_t file) {
  return add({.kind = EventKind::kSync, .file = FileId{file}});
}

Script& Script::unlink(std::uint32_t file) {
  return add({.kind = EventKind::kUnlink, .file = FileId{file}});
}

Measurement Script::measure(const Host& host) const {
  static const Registry kRegistry;
  const auto choice = choose(kRegistry, {.policies = host.policy, .settings{.model = host.model}});
  if (!choice) throw std::invalid_argument(choice.failure().message);
  const Frames frames{host.limit};
  const auto simulation = choice->policies[0].start(choice->settings, frames, Pages{frames.count});
  if (host.listener != nullptr) simulation->listen(host.listener);
  simulation->feed(chunk_);
  return simulation->measurement();
}

}  // namespace pagegrind::test
