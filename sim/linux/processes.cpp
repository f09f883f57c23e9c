#include "sim/linux/processes.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "sim/linux/advice.h"
#include "sim/linux/fitted.h"

namespace pagegrind::mm {
namespace {

// A copy, so that whoever goes through it may change the mappings.
std::vector<Mapping> mappings_in(const Mappings& mappings, SpaceId space, Address start,
                                 Address end) {
  std::vector<Mapping> found;
  if (start >= end) return found;
  mappings.for_each(space, start, end, [&](const Mapping& mapping) { found.push_back(mapping); });
  return found;
}

bool is_of_whole_pages(const Event& event) {
  return (event.address | event.destination) % kPageSize.count == 0;
}

}  // namespace

Process& Processes::operator[](SpaceId space) {
  Process& process = processes_[space];
  if (!process.memory) process.memory = new_memory(space);
  return process;
}

std::shared_ptr<VirtualMemory> Processes::new_memory(SpaceId space) {
  auto memory = std::make_shared<VirtualMemory>(space);
  cgroup_.charge_kernel(kProcessOverhead);
  cgroup_.spaces.push_back(memory.get());
  return memory;
}

void Processes::apply(const Event& event) {
  switch (event.kind) {
    case EventKind::kProgram:
      (*this)[event.space].program = event.name;
      return;
    case EventKind::kFork:
      return fork(event);
    case EventKind::kProcessEnd:
      return end(event.space);
    case EventKind::kMap:
    case EventKind::kRemove:
    case EventKind::kMove:
    case EventKind::kProtect:
    case EventKind::kAdvise:
      return change_memory((*this)[event.space], event);
    case EventKind::kOpen:
    case EventKind::kFileRead:
    case EventKind::kFileWrite:
    case EventKind::kFileAdvise:
      return use_descriptor((*this)[event.space], event);
    case EventKind::kClose:
      return close((*this)[event.space], event.number);
    case EventKind::kFile:
      return page_cache_.introduce(event);
    case EventKind::kSync:
      return page_cache_.sync(event.file);
    case EventKind::kTruncate:
      return page_cache_.truncate(page_cache_.file(event.file), event.length);
    case EventKind::kUnlink:
      page_cache_.file(event.file).is_unlinked = true;
      return page_cache_.release_if_unused(page_cache_.file(event.file));
    default:
      return;
  }
}

void Processes::fork(const Event& event) {
  const Process& parent = (*this)[event.space];
  const SpaceId id{event.number};
  const auto has_the_id = [&](const AddressSpace* space) { return space->id() == id; };
  if (processes_.contains(id) || std::ranges::any_of(cgroup_.spaces, has_the_id)) return;
  Process& child = processes_[id] = parent;
  for (const auto& [descriptor, opened] : child.descriptors) ++opened->file.descriptors;
  if ((event.flags & ForkFlags::kBorrowsMemory) != 0) return;

  child.memory = new_memory(id);
  child.memory->mapped_files = parent.memory->mapped_files;
  cgroup_.mappings.apply(
      {.kind = event.kind, .space = parent.memory->id(), .number = event.number});
  for (const Mapping& mapping : mappings_in(cgroup_.mappings, id, 0, UINT64_MAX)) {
    copy_mapping(*parent.memory, *child.memory, mapping);
  }
}

void Processes::copy_mapping(VirtualMemory& parent, VirtualMemory& child, const Mapping& mapping) {
  if (mapping.file != kNoFile) {
    page_cache_.file(mapping.file).mapped += Bytes{mapping.end - mapping.start};
  }
  // Entries that the child can fill from the page cache are not worth copying.
  bool has_own_pages = false;
  parent.for_each_entry(mapping.start, mapping.end, [&](Address /*address*/, PteId id) {
    const PageId page = cgroup_.tables[id].page;
    has_own_pages |= page != kNoPage && cgroup_.folios[page].kind == Folio::Kind::kAnonymous;
  });
  if (!has_own_pages || mapping.inheritance == Advice::kWipeOnFork) return;

  parent.for_each_entry(mapping.start, mapping.end, [&](Address address, PteId id) {
    const PteId copy = cgroup_.entry_for(child, address);
    cgroup_.write_protect(id);
    const Pte original = cgroup_.tables[id];
    if (original.maps_a_page()) {
      return cgroup_.map(copy, original.page, original.flags & Pte::kExecutable);
    }
    cgroup_.tables[copy] = {.page = original.page, .flags = original.flags};
    if (original.page != kNoPage) ++cgroup_.folios[original.page].owners;
  });
}

void Processes::end(SpaceId space) {
  auto ended = processes_.extract(space);
  if (!ended) return;
  Process& process = ended.mapped();
  while (!process.descriptors.empty()) close(process, process.descriptors.begin()->first);
  if (process.memory.use_count() > 1) return;
  remove(*process.memory, 0, UINT64_MAX);
  std::erase(cgroup_.spaces, process.memory.get());
  cgroup_.uncharge_kernel(kProcessOverhead);
}

void Processes::change_memory(Process& process, const Event& event) {
  VirtualMemory& memory = *process.memory;
  // Under Valgrind, what the child of a vfork does to its mappings never reaches its parent.
  if (memory.id() != event.space || !is_of_whole_pages(event)) return;
  const Address end = end_of(event.address, event.length);
  if (event.kind == EventKind::kMap) return map(process, event);
  if (event.kind == EventKind::kRemove) return remove(memory, event.address, end);
  if (event.kind == EventKind::kMove) return move(memory, event);
  cgroup_.mappings.apply(event);
  if (event.kind != EventKind::kAdvise) return;
  for (const Mapping& mapping : mappings_in(cgroup_.mappings, memory.id(), event.address, end)) {
    MappedRange(cgroup_, memory, mapping, event.address, end)
        .follow(static_cast<Advice>(event.number), page_cache_, faults_);
  }
}

void Processes::map(Process& process, const Event& event) {
  VirtualMemory& memory = *process.memory;
  const Address end = end_of(event.address, event.length);
  Event mapped = event;
  if (event.file == kNoFile) {
    // The kernel joins all anonymous neighbours, as Mappings joins the pieces of a heap.
    mapped.flags |= MapFlags::kHeap;
  } else {
    page_cache_.file(event.file).mapped += Bytes{end - event.address};
  }
  remove(memory, event.address, end);
  cgroup_.mappings.apply(mapped);
  if (event.file == kNoFile) return;

  std::shared_ptr<OpenFile>& opened = memory.mapped_files[event.file];
  for (const auto& [descriptor, candidate] : process.descriptors) {
    if (candidate->file.id == event.file) opened = candidate;
  }
  if (opened) return;
  // Only exec maps a file with no descriptor, and it has read the file's header first.
  opened = page_cache_.open(event.file);
  if (opened->file.flags == 0) page_cache_.read(*opened, {}, Bytes{1});
}

void Processes::remove(VirtualMemory& memory, Address start, Address end) {
  const std::vector<Mapping> going = mappings_in(cgroup_.mappings, memory.id(), start, end);
  if (going.empty()) return;
  for (const Mapping& mapping : going) {
    MappedRange range(cgroup_, memory, mapping, start, end);
    range.zap();
    if (mapping.file == kNoFile) continue;
    File& file = page_cache_.file(mapping.file);
    file.mapped = file.mapped - range.length();
    page_cache_.release_if_unused(file);
  }
  cgroup_.mappings.apply({EventKind::kRemove, memory.id(), start, Bytes{end - start}});
  free_unused_tables(memory, start, end);
}

void Processes::free_unused_tables(VirtualMemory& memory, Address start, Address end) {
  for (PageTable* table : memory.tables_in(start, end)) {
    if (!mappings_in(cgroup_.mappings, memory.id(), table->start, table->last()).empty()) continue;
    for (std::uint32_t slot = 0; slot < kTableEntries; ++slot) {
      if (!table->entries[slot].is_empty()) cgroup_.clear(PteId{index_of(table->first) + slot});
    }
    cgroup_.tables.destroy(*table);
    cgroup_.uncharge_kernel(Pages{1});
  }
}

void Processes::move(VirtualMemory& memory, const Event& event) {
  const Address end = end_of(event.address, event.length);
  const Address new_end = end_of(event.destination, event.length);
  const bool overlaps = event.address < new_end && event.destination < end;
  if (overlaps || end == UINT64_MAX || new_end == UINT64_MAX) return;
  remove(memory, event.destination, new_end);
  memory.for_each_entry(event.address, end, [&](Address address, PteId id) {
    cgroup_.move(id, cgroup_.entry_for(memory, address - event.address + event.destination));
  });
  cgroup_.mappings.apply(event);
  free_unused_tables(memory, event.address, end);
}

void Processes::use_descriptor(Process& process, const Event& event) {
  const auto known = process.descriptors.find(event.number);
  if (event.kind == EventKind::kOpen || known == process.descriptors.end() ||
      known->second->file.id != event.file) {
    auto opened = page_cache_.open(event.file, event.kind == EventKind::kOpen ? event.flags : 0);
    ++opened->file.descriptors;
    close(process, event.number);
    process.descriptors[event.number] = std::move(opened);
  }
  OpenFile& opened = *process.descriptors[event.number];
  if (event.length == Bytes{} || opened.file.is_device()) return;
  process.memory->has_run = true;
  if (event.kind == EventKind::kFileRead) page_cache_.read(opened, event.offset, event.length);
  if (event.kind == EventKind::kFileWrite) page_cache_.write(opened, event.offset, event.length);
  if (event.kind == EventKind::kFileAdvise) {
    page_cache_.advise(opened, static_cast<Advice>(event.flags), event.offset, event.length);
  }
}

void Processes::close(Process& process, std::uint32_t descriptor) {
  const auto closed = process.descriptors.extract(descriptor);
  if (!closed) return;
  --closed.mapped()->file.descriptors;
  page_cache_.release_if_unused(closed.mapped()->file);
}

}  // namespace pagegrind::mm
