#include "sim/why/address_book.h"

#include <fmt/core.h>

#include "sim/report/figures.h"

namespace pagegrind::why {

AddressBook::AddressBook(const TraceHeader& header, bool after_caches)
    : reference_size_(after_caches && header.geometry ? header.geometry->ll.line : Bytes{1}),
      after_caches_(after_caches) {}

LabelId AddressBook::intern(Label label) {
  if (label.kind.empty()) label.kind = label.text;
  const auto [entry, is_new] =
      label_ids_.try_emplace(label.text, static_cast<LabelId>(labels_.size()));
  if (is_new) labels_.push_back(std::move(label));
  return entry->second;
}

void AddressBook::apply(const Event& event) {
  const Address end = end_of(event.address, event.length);
  const auto heap = [&]() -> Heap& {
    std::shared_ptr<Heap>& of_space = heaps_[event.space];
    if (!of_space) of_space = std::make_shared<Heap>();
    return *of_space;
  };
  switch (event.kind) {
    case EventKind::kAllocate:
      return heap().allocate(event.address, end, event.site);
    case EventKind::kFree:
      return heap().free(event.address);
    case EventKind::kMap:
      return map(event);
    case EventKind::kRemove:
      heap().unmap(event.address, end);
      break;
    case EventKind::kProgram:
      processes_[event.space] =
          intern({fmt::format("{} (pid {})", event.name, event.number), event.name});
      loading_ = event.space;
      // A forked child has its parent's mappings, and loads nothing.
      mappings_.for_each(event.space, 0, UINT64_MAX, [&](const auto&) { loading_.reset(); });
      break;
    case EventKind::kFile:
      files_[event.file] = intern({event.name.empty() ? "[nameless file]" : event.name});
      break;
    case EventKind::kFork: {
      auto copy = (event.flags & ForkFlags::kBorrowsMemory) != 0 ? heaps_[event.space]
                                                                 : std::make_shared<Heap>(heap());
      heaps_[SpaceId{event.number}] = std::move(copy);
      break;
    }
    case EventKind::kProcessEnd:
      heaps_.erase(event.space);
      break;
    default:
      break;
  }
  mappings_.apply(event);
}

void AddressBook::map(const Event& event) {
  const Label label = mapping_label(event);
  if ((event.flags & MapFlags::kStack) != 0) loading_.reset();
  mappings_.apply(event);
  const Mapping* made = mappings_.find(event.space, event.address);
  if (made == nullptr) return;
  if (made->serial >= by_serial_.size()) by_serial_.resize(made->serial + 1);
  by_serial_[made->serial] = {intern(label), intern({label.kind})};
}

Label AddressBook::mapping_label(const Event& event) const {
  const auto plain = [](const std::string& text) { return Label{text, text}; };
  if ((event.flags & MapFlags::kHeap) != 0) return plain("[heap]");
  if ((event.flags & MapFlags::kStack) != 0) return plain("[stack]");
  if (const LabelId file = file_label(event.file); file != kNoLabel) return labels_[index_of(file)];

  // Static variables that start as zero follow their file's data. The kernel maps them as it loads
  // the program, and the dynamic linker over a part of the room that it took for a library.
  const Mapping* below = mappings_.find(event.space, event.address - 1);
  const Mapping* replaced = mappings_.find(event.space, event.address);
  if (below != nullptr && below->file != kNoFile && below->has(MapFlags::kWrite) &&
      (loading_ == event.space || (replaced != nullptr && replaced->file == below->file))) {
    return plain(labels_[index_of(file_label(below->file))].text + " [bss]");
  }
  return {fmt::format("[anonymous] {} at {:#x}", readable_bytes(event.length), event.address),
          "[anonymous]"};
}

LabelId AddressBook::file_label(FileId file) const {
  const auto found = files_.find(file);
  return found == files_.end() ? kNoLabel : found->second;
}

// A trace without the kernel's events has only numbers for its processes.
LabelId AddressBook::process_of(SpaceId space) {
  LabelId& label = processes_[space];
  if (label == kNoLabel) label = intern({fmt::format("address space {}", index_of(space))});
  return label;
}

Owner AddressBook::owner_at(SpaceId space, Address address, Bytes length, bool or_freed) {
  Owner owner{.process = process_of(space)};
  const Mapping* mapping = mappings_.find(space, address);
  if (mapping != nullptr && mapping->serial < by_serial_.size()) {
    const MappingLabels& labels = by_serial_[mapping->serial];
    // The heap grows by many calls, and belongs to none of them.
    const SiteId maker = mapping->has(MapFlags::kHeap) ? kNoSite : mapping->site;
    owner.mapping = labels.exact;
    owner.data = {maker, maker == kNoSite ? labels.exact : labels.kind};
  }
  if (const auto heap = heaps_.find(space); heap != heaps_.end() && heap->second) {
    if (const auto site = heap->second->find(address, end_of(address, length), or_freed)) {
      owner.data = {*site};
    }
  }
  return owner;
}

Owner AddressBook::owner_of(const Chunk& chunk, std::size_t reference) {
  const Touch& origin = chunk.origins[reference];
  Owner owner =
      owner_at(origin.space, origin.address, reference_size_, after_caches_ && origin.is_write());
  if (reference < chunk.sites.size()) owner.code = chunk.sites[reference];
  return owner;
}

Owner AddressBook::owner_of(const Event& event) {
  const LabelId file = file_label(event.file);
  Owner owner = file == kNoLabel ? owner_at(event.space, event.address, Bytes{1}, false)
                                 : Owner{process_of(event.space), file, {kNoSite, file}};
  owner.code = event.site;
  return owner;
}

}  // namespace pagegrind::why
