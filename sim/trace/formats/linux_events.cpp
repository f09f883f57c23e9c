// Page faults as ftrace and "perf script" print them. Both start a line with a task, whose name may
// hold blanks, and its number; then come a few optional fields, a time with a colon, and the event.
#include "sim/base/text.h"
#include "sim/trace/formats/formats.h"

namespace pagegrind {
namespace {

constexpr std::string_view kOnlyFaults =
    "this trace holds only the page faults that the kernel saw, not every reference; each task "
    "number is an address space";

struct EventHead {
  std::string_view task;  // its number
  std::string event;      // in lower case
};

bool is_event_time(std::string_view field) {
  return field.ends_with(':') && character::digit_value(field[0]) < 10 &&
         parse_real(field.substr(0, field.size() - 1));
}

// From "3100", "worker-3100", "3100/3101" or "(3100)", the last two of which name the process.
std::string_view task_number_in(std::string_view field) {
  field.remove_prefix(field.find_last_of("-(") + 1);
  field = field.substr(0, field.find_first_of("/)"));
  return parse_digits(field) ? field : std::string_view();
}

EventHead read_event_head(Line& line) {
  EventHead head;
  bool after_processor = false;
  for (std::string_view field = line.text(); line.good() && !is_event_time(field);
       field = line.text()) {
    const std::string_view number = task_number_in(field);
    if (!number.empty() && !after_processor) head.task = number;
    after_processor |= field.starts_with('[') && !head.task.empty();
  }
  line.require(!head.task.empty());
  if (line.at_digit()) line.decimal();  // perf's period
  head.event = lower_case(line.text());
  line.require(head.event.ends_with(':'));
  return head;
}

std::uint64_t labelled_hex(Line& line, std::string_view label) {
  const std::string_view field = line.text();
  const bool has_label = character::same_letters(field.substr(0, label.size()), label);
  const auto value = has_label ? parse_hex(field.substr(label.size())) : std::nullopt;
  line.require(value.has_value());
  return value.value_or(0);
}

void parse_ftrace_fault(Line& line) {
  constexpr std::uint64_t kWriteFault = 2;  // x86's bits
  constexpr std::uint64_t kFetchFault = 16;
  const EventHead head = read_event_head(line);
  if (!head.event.ends_with("page_fault_user:")) {
    line.skip_rest();
    return line.leave_out();
  }
  const Address address = labelled_hex(line, "address=");
  line.text();  // the code's address
  const std::uint64_t code = labelled_hex(line, "error_code=");
  const Operation reading = (code & kFetchFault) != 0 ? Operation::kFetch : Operation::kRead;
  line.emit((code & kWriteFault) != 0 ? Operation::kWrite : reading, address, Bytes{1},
            line.space(head.task));
}

// Without "perf record -d" the only address on a line is the code's, which its symbol follows.
bool has_code_address(Fields rest) {
  constexpr std::size_t kLeastDigits = 5;
  while (!rest.at_end() && rest.good()) {
    const std::string_view field = rest.text();
    if (field.size() >= kLeastDigits && parse_hex(field)) return true;
  }
  return false;
}

void parse_perf_fault(Line& line) {
  const EventHead head = read_event_head(line);
  if (!mentions(head.event, "faults")) {
    line.skip_rest();
    return line.leave_out();
  }
  const Address address = line.address();
  line.require(line.at_end() || has_code_address(line));
  line.skip_rest();
  line.emit(Operation::kRead, address, Bytes{1}, line.space(head.task));
}

// A frame of a call stack, or what trace-cmd prints first.
bool is_event_aside(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t");
  if (start == std::string_view::npos) return false;
  line.remove_prefix(start);
  const bool is_perf_frame =
      start > 0 && line.ends_with(')') && parse_hex(line.substr(0, line.find(' ')));
  return (is_perf_frame && !mentions(line, "faults:")) || line.starts_with("=>") ||
         line.starts_with("cpus=") || line.ends_with("stack trace>");
}

}  // namespace

TextFormat ftrace_faults_format() {
  return {.name = "ftrace-faults",
          .expected = "a task, a time, page_fault_user:, address=, ip= and error_code=",
          .scan = scanner([](Line& line) { parse_ftrace_fault(line); }),
          .judge = always_certain,
          .is_aside = is_event_aside,
          .convention = kOnlyFaults};
}

TextFormat perf_script_faults_format() {
  return {.name = "perf-script-faults",
          .expected = "a task, a time, page-faults: and the data's address, from perf record -d",
          .scan = scanner([](Line& line) { parse_perf_fault(line); }),
          .judge = always_certain,
          .is_aside = is_event_aside,
          .convention = kOnlyFaults};
}

}  // namespace pagegrind
