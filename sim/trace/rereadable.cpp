#include "sim/trace/rereadable.h"

#include <algorithm>
#include <functional>

#include "sim/io/scratch_file.h"
#include "sim/trace/pgt/reader.h"
#include "sim/trace/pgt/writer.h"

namespace pagegrind {

struct RereadableTrace::Copy {
  explicit Copy(const TraceHeader& header)
      : writer(std::bind_front(&ScratchFile::append, &file), header, pgt::kFastCompression) {}

  ScratchFile file;
  PgtWriter writer;
};

RereadableTrace::RereadableTrace(TraceReader& source) : source_(source) {}

RereadableTrace::~RereadableTrace() = default;

void RereadableTrace::ask_for(Detail detail) {
  asked_ = std::max(asked_, detail);
  source_.ask_for(detail);
}

bool RereadableTrace::read(TraceBlock& block) {
  if (source_.can_reopen()) return source_.read(block);
  if (!copy_) {
    TraceHeader copied = header();
    copied.detail = std::min(copied.detail, asked_);
    copy_ = std::make_unique<Copy>(copied);
  }
  if (!source_.read(block)) {
    copy_->writer.finish(source_.summary());
    return false;
  }
  copy_->writer.write(block);
  return true;
}

std::unique_ptr<TraceReader> RereadableTrace::reopen() const {
  return copy_ ? open_pgt(copy_->file.open(), /*allow_incomplete=*/true) : source_.reopen();
}

}  // namespace pagegrind
