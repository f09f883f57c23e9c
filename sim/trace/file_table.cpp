#include "sim/trace/file_table.h"

namespace pagegrind {

void FileTable::resolve(std::vector<Event>& events) {
  auto kept = events.begin();
  for (Event& event : events) {
    if (!resolve(event)) continue;
    if (&*kept != &event) *kept = std::move(event);
    ++kept;
  }
  events.erase(kept, events.end());
}

bool FileTable::resolve(Event& event) {
  if (event.kind == EventKind::kFile) return introduce(event);
  if (event.kind == EventKind::kTruncate || event.kind == EventKind::kUnlink) {
    const auto known = by_inode_.find({event.address, event.destination});
    if (known == by_inode_.end()) return false;
    known->second.is_unlinked |= event.kind == EventKind::kUnlink;
    event.file = known->second.id;
    return true;
  }
  if (event.file == kNoFile) return true;
  event.file = index_of(event.file) < by_alias_.size() ? by_alias_[index_of(event.file)] : kNoFile;
  return event.file != kNoFile;
}

bool FileTable::introduce(Event& event) {
  File& file = by_inode_[{event.address, event.destination}];
  // File systems give the inode of a deleted file to the next new one.
  const bool is_new = file.id == kNoFile || (file.is_unlinked && event.number != kFileIsNameless);
  if (is_new) file = {FileId{++files_}};
  const std::size_t alias = index_of(event.file);
  if (by_alias_.size() <= alias) by_alias_.resize(alias + 1);
  event.file = by_alias_[alias] = file.id;
  return is_new;
}

}  // namespace pagegrind
