#include "sim/capture/saving_reader.h"

#include <sys/stat.h>

#include "sim/io/error.h"
#include "sim/trace/detail.h"
#include "sim/trace/open.h"

namespace pagegrind {

SavingReader::SavingReader(TraceReader& trace, const std::string& path)
    : trace_(trace),
      file_(path),
      claim_(path, file_),
      saved_(file_.open_for_reading()),
      writer_(file_, trace.header()) {
  trace.ask_for(trace.header().detail);
}

bool SavingReader::read(TraceBlock& block) {
  stage_ = Stage::kFailed;  // unless this returns
  const bool more = save_next(block);
  stage_ = more ? Stage::kSaving : Stage::kSaved;
  return more;
}

std::unique_ptr<TraceReader> SavingReader::reopen() const {
  struct stat status {};
  if (::fstat(saved_.get(), &status) != 0) throw os_error(file_.name(), "read");
  const Bytes length{static_cast<std::uint64_t>(status.st_size)};
  return open_trace(open_extent(file_.name(), saved_, Bytes{}, length), {.allow_incomplete = true});
}

bool SavingReader::save_the_rest() {
  for (TraceBlock block; stage_ == Stage::kSaving;) read(block);
  return stage_ == Stage::kSaved;
}

bool SavingReader::save_next(TraceBlock& block) {
  if (!trace_.read(block)) {
    writer_.finish(trace_.summary());
    file_.commit();
    return false;
  }
  file_.publish();
  claim_.release_older();
  writer_.write(block);
  reduce_to(detail_, block);
  if (const auto now = std::chrono::steady_clock::now(); now >= next_flush_) {
    writer_.flush();
    next_flush_ = now + std::chrono::seconds(2);
  }
  return true;
}

}  // namespace pagegrind
