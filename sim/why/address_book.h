// Follows a trace's events, to tell at any moment which process, mapping and allocation an address
// belongs to.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/pager/mappings.h"
#include "sim/pager/reference.h"
#include "sim/trace/metadata.h"
#include "sim/why/heap.h"
#include "sim/why/owner.h"

namespace pagegrind::why {

class AddressBook {
 public:
  // `after_caches`: the references are line fills and write-backs.
  AddressBook(const TraceHeader& header, bool after_caches);

  void apply(const Event& event);

  Owner owner_of(const Chunk& chunk, std::size_t reference);
  // Of what a system call does to a file or a range.
  Owner owner_of(const Event& event);

  const std::vector<Label>& labels() const { return labels_; }

 private:
  struct MappingLabels {
    LabelId exact = kNoLabel;
    LabelId kind = kNoLabel;
  };

  LabelId intern(Label label);
  LabelId process_of(SpaceId space);
  LabelId file_label(FileId file) const;
  void map(const Event& event);
  Label mapping_label(const Event& event) const;
  Owner owner_at(SpaceId space, Address address, Bytes length, bool or_freed);

  Bytes reference_size_;
  bool after_caches_;
  Mappings mappings_;
  std::vector<Label> labels_{Label{}};
  absl::flat_hash_map<std::string, LabelId> label_ids_;
  absl::flat_hash_map<SpaceId, LabelId> processes_;
  absl::flat_hash_map<FileId, LabelId> files_;
  std::vector<MappingLabels> by_serial_;
  absl::flat_hash_map<SpaceId, std::shared_ptr<Heap>> heaps_;
  // The space whose program is being loaded: it has been given no stack yet.
  std::optional<SpaceId> loading_;
};

}  // namespace pagegrind::why
