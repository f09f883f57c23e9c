// What a text format is made of: a function that reads one Line, and a few facts.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>

#include "sim/base/access.h"
#include "sim/trace/text/fields.h"
#include "sim/trace/text/lines.h"
#include "sim/trace/text/looks.h"

namespace pagegrind {

// Numbers a trace's disks, processes or keys from 0, in order of appearance.
class Numbering {
 public:
  std::uint64_t of(std::string_view name);

 private:
  std::unordered_map<std::string, std::uint64_t> numbers_;
  std::string last_name_;
  std::uint64_t last_number_ = 0;
};

// What a line shows of its format, beyond being valid in it.
struct Evidence {
  bool doubted = false;
  bool plainly_hex = false;
  bool prefixed = false;
  bool coded_operation = false;  // by a number or a flag, not a word
};

// A pass over whole lines. A scanner moves it on until `room` is full or a line is not a record.
struct Scan {
  std::string_view lines;
  std::uint64_t line_number = 1;  // of the first of them
  std::span<Access> room;
  unsigned radix = 16;
  const char* problem = nullptr;  // why a well-formed line was refused
  Evidence* evidence = nullptr;   // gathered only while a format is being told
  bool unterminated = false;      // the line ends only because the file does
  std::uint64_t times_read = 0;   // of a line that is being repeated
  std::uint64_t empty_records = 0;
  std::uint64_t instructions = 0;
  Numbering spaces;
  Numbering keys;
};

inline constexpr std::size_t kMaxLineAccesses = 2;
inline constexpr Pages kMaxPageRun{1U << 20};
inline constexpr std::uint64_t kMaxRepeats = 1U << 24;
inline constexpr Bytes kSectorSize{512};

// Whether the field has 0x, a letter or a leading zero.
bool is_plainly_hex(const char* field);

class Line : public Fields {
 public:
  Line(const char* text, Access* out, Scan& scan)
      : Fields(text), start_(text), out_(out), scan_(scan) {}

  const char* start() const { return start_; }

  Address address() {
    if (on_trial()) [[unlikely]] {
      scan_.evidence->plainly_hex |= is_plainly_hex(position());
      scan_.evidence->prefixed |= at_0x();
    }
    return number(scan_.radix);
  }

  // So many sectors, in bytes.
  std::uint64_t sectors(std::uint64_t count) {
    require(count <= UINT64_MAX / kSectorSize.count);
    return count * kSectorSize.count;
  }

  SpaceId space(std::string_view name) {
    if (!good()) return {};
    const std::uint64_t number = scan_.spaces.of(lower_case(name));
    if (number < kMaxSpaces) return SpaceId{static_cast<std::uint32_t>(number)};
    refuse("there are more than 16,777,216 address spaces");
    return {};
  }

  Address page_named(std::string_view key) { return good() ? scan_.keys.of(key) : 0; }

  void emit(Operation operation, Address address, Bytes size = Bytes{1}, SpaceId space = {}) {
    if (size.count - 1 >= kMaxAccessSize.count || size.count - 1 > ~address) [[unlikely]] {
      empty_ = size.count == 0;
      if (size > kMaxAccessSize) refuse("one request may span at most 1 GiB");
      if (!empty_) refuse("the request runs past the end of the address space");
      return;
    }
    if (operation == Operation::kModify) {
      *out_++ = Access(AccessKind::kRead, address, size, space);
      operation = Operation::kWrite;
    }
    *out_++ = Access(static_cast<AccessKind>(operation), address, size, space);
  }

  void emit_pages(Operation operation, std::uint64_t first, std::uint64_t count, SpaceId space) {
    if (count > kMaxPageRun.count) refuse("one request may span at most 1,048,576 pages");
    emit(operation, first, Bytes{count}, space);
  }

  // For a record that accesses nothing. Such are counted, like those of size 0.
  void leave_out() { empty_ = true; }

  void count_instructions(std::uint64_t count) { instructions_ = count; }

  bool may_be_cut_short() const { return scan_.unterminated; }

  // The line holds a further record, which starts there.
  void go_on_at(const char* position) { resume_ = position; }
  const char* resume() const { return resume_; }

  // For a line that has been read to its end. It is read again until it has counted so many times.
  void repeat(std::uint64_t times) {
    if (times > kMaxRepeats) refuse("one row may repeat at most 16,777,216 times");
    if (good() && !empty_ && !on_trial() && ++scan_.times_read < times) return go_on_at(start_);
    scan_.times_read = 0;
  }

  // Whether doubts are being gathered; a costly test should ask first.
  bool on_trial() const { return scan_.evidence != nullptr; }
  // The line is valid, but not as this format's writers put it. That decides between two that fit.
  void doubt_if(bool unusual) const {
    if (on_trial() && unusual) scan_.evidence->doubted = true;
  }

  void note_coded_operation() const {
    if (on_trial()) scan_.evidence->coded_operation = true;
  }

  // For a line that has proved good. Returns the end of its accesses.
  Access* commit() {
    scan_.instructions += instructions_;
    if (empty_) ++scan_.empty_records;
    return out_;
  }

 private:
  void refuse(const char* problem) {
    if (good()) scan_.problem = problem;
    require(false);
  }

  const char* start_;
  const char* resume_ = nullptr;
  Access* out_;
  Scan& scan_;
  std::uint64_t instructions_ = 0;
  bool empty_ = false;
};

using Scanner = std::function<void(Scan&)>;

template <class Parse>
[[gnu::flatten]] void scan_lines(Scan& scan, const Parse& parse) {
  const char* next = scan.lines.data();
  const char* const end = next + scan.lines.size();
  Access* out = scan.room.data();
  Access* const last_start = out + scan.room.size() - kMaxLineAccesses;
  std::uint64_t line_number = scan.line_number;
  while (next < end && out <= last_start) {
    Line line(next, out, scan);
    parse(line);
    const bool is_whole = line.resume() == nullptr;
    const char* const after = is_whole ? line.finish() : line.resume();
    if (!line.good()) break;
    next = after;
    line_number += is_whole ? 1 : 0;
    out = line.commit();
  }
  scan.lines.remove_prefix(next - scan.lines.data());
  scan.room = scan.room.subspan(out - scan.room.data());
  scan.line_number = line_number;
}

// The loop is compiled with the format's function inside it, so a line costs no call.
template <class Parse>
Scanner scanner(Parse parse) {
  return [parse](Scan& scan) { scan_lines(scan, parse); };
}

// How well lines that are valid in a format also look like the work of its writers.
enum class Verdict : std::uint8_t {
  kRuledOut,  // it is read only when it is named
  kDoubtful,  // it is read only if every other plausible reading gives the same counts
  kLikely,
  kCertain,  // the lines have marks that no other kind of file has
};

inline Verdict likely_if(bool condition) {
  return condition ? Verdict::kLikely : Verdict::kDoubtful;
}
inline Verdict certain_if(bool condition) {
  return condition ? Verdict::kCertain : Verdict::kRuledOut;
}
inline Verdict always_certain(const TableLooks& /*columns*/) { return Verdict::kCertain; }

struct TextFormat {
  std::string_view name;
  std::string expected;  // a line, in words
  Scanner scan;
  unsigned radix = 16;  // of addresses
  bool filtered = false;
  bool page_numbers = false;
  bool has_page_runs = false;  // a size is a count of consecutive pages
  bool radix_varies = false;   // people write it in decimal too
  bool takes_0x = false;       // its addresses are decimal, but people write 0x too
  bool is_list = false;        // a line holds any number of records
  // It is given the lines that the scanner took. Without it, they are Verdict::kLikely.
  Verdict (*judge)(const TableLooks& columns) = nullptr;
  // Whether a line that is no record is yet one that the format's writer prints. In lower case.
  std::function<bool(std::string_view line)> is_aside;
  // Whether the first lines, in lower case, show this format even under a header.
  bool (*is_marked_in)(std::string_view text) = nullptr;
  // How many bytes of a program's own output stand before a record on a bad line; 0 if it has none.
  std::size_t (*output_before_record)(std::string_view line) = nullptr;
  std::string_view family;        // another name under which --format admits it
  std::string_view convention;    // what is assumed when it is told from the content
  std::string_view closing_line;  // what its writer ends a whole file with
};

}  // namespace pagegrind
