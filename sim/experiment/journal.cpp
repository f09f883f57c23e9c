#include "sim/experiment/journal.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "sim/base/text.h"
#include "sim/experiment/digest.h"
#include "sim/io/byte_source.h"
#include "sim/io/console.h"
#include "sim/result/json.h"

namespace pagegrind {
namespace {

constexpr std::string_view kJournalMark = "pagegrind journal\n";

// What follows the digest; none if the record is cut or damaged.
std::optional<std::string_view> record_body(std::string_view record) {
  const std::size_t space = record.find(' ');
  if (space == std::string_view::npos) return {};
  const std::string_view body = record.substr(space + 1);
  if (digest_of(body) != record.substr(0, space)) return {};
  return body;
}

}  // namespace

Journal::Journal(std::string path) : path_(std::move(path)) {
  struct stat status {};
  if (::stat(path_.c_str(), &status) == 0) {
    if (!S_ISREG(status.st_mode) ||
        !kJournalMark.starts_with(open_file(path_)->peek(kJournalMark.size()))) {
      throw Error("{}: this is no journal, and it is left alone; name another with --journal",
                  path_);
    }
  }
  file_ = Descriptor(::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666));
  if (!file_) {
    give_up(os_error(path_, "write"));
  } else if (::flock(file_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    give_up(Error("{}: another pagegrind is using it", path_));
  }
}

Journal::~Journal() {
  if (!has_records_) remove();
}

std::map<std::string, JobOutcome> Journal::recover(const std::set<std::string>& keys) {
  std::map<std::string, JobOutcome> found;
  std::ifstream records(path_, std::ios::binary);
  records.ignore(kJournalMark.size());
  std::size_t sound_length = kJournalMark.size();
  for (std::string record; std::getline(records, record, '\0') && !records.eof();) {
    sound_length += record.size() + 1;
    const auto body = record_body(record);
    if (!body) continue;
    const std::size_t line_end = std::min(body->find('\n'), body->size());
    const auto held = split(body->substr(0, line_end), ' ');
    const auto is_wanted = [&](std::string_view key) { return keys.contains(std::string(key)); };
    if (std::ranges::none_of(held, is_wanted)) continue;
    auto outcomes = outcomes_in(parse_results(body->substr(line_end), path_), path_);
    for (std::size_t i = 0; i < std::min(held.size(), outcomes.size()); ++i) {
      if (is_wanted(held[i])) found[std::string(held[i])] = std::move(outcomes[i]);
    }
  }
  has_records_ = !found.empty();
  if (file_ && ::ftruncate(file_.get(), has_records_ ? static_cast<off_t>(sound_length) : 0) != 0) {
    give_up(os_error(path_, "write"));
  }
  return found;
}

void Journal::add(std::span<const std::string> keys, const Results& results) {
  if (!file_) return;
  const std::string body = join(Keys(keys.begin(), keys.end()), " ") + "\n" + results_json(results);
  try {
    file_.write_all(
        fmt::format("{}{} {}{}", has_records_ ? "" : kJournalMark, digest_of(body), body, '\0'),
        path_);
    has_records_ = true;
  } catch (const Error& failure) {
    if (!has_records_) remove();
    give_up(failure);
  }
}

void Journal::remove() {
  if (file_) ::unlink(path_.c_str());
  file_ = Descriptor();
}

void Journal::give_up(const Error& cause) {
  note(fmt::format("{}; going on, but an interruption will lose the work", cause.what()));
  file_ = Descriptor();
}

}  // namespace pagegrind
