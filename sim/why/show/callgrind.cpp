// The format is that of "Callgrind Format Specification", in Valgrind's manual.
#include <set>
#include <tuple>

#include "sim/io/console.h"
#include "sim/result/results.h"
#include "sim/why/show/numbering.h"
#include "sim/why/show/profiles.h"

namespace pagegrind::why {
namespace {

class CallgrindWriter {
 public:
  explicit CallgrindWriter(const StackProfile& profile) : profile_(profile) {
    Numbering<std::tuple<std::string, std::string, std::string>> functions;
    for (const CodeLocation& frame : profile.frames) {
      function_of_.push_back(functions.of({frame.object, frame.file, frame.function}));
    }
    for (const auto& [stack, tally] : profile.stacks) add(stack, tally);
  }

  std::string text(const std::string& subject) {
    std::string text = fmt::format(
        "# callgrind format\nversion: 1\ncreator: pagegrind {}\ncmd: {}\npositions: line\nevents:",
        program_version(), printable(subject));
    for (const Measure& measure : profile_.measures) text += fmt::format(" {}", measure.name);
    text += "\nsummary:" + costs(total_) + "\n";
    for (const auto& [index, cost] : by_frame_) {
      const CodeLocation& frame = profile_.frames[index];
      text += "\n" + place(frame, "ob", "fl", "fn");
      text += fmt::format("{}{}\n", frame.line, costs(cost.self));
      for (const auto& [function, call] : cost.calls) {
        // Calls were not counted, and a count of 0 would hide the cost.
        text += place(profile_.frames[call.callee], "cob", "cfi", "cfn");
        text += fmt::format("calls=1 0\n{}{}\n", frame.line, costs(call.tally));
      }
    }
    return text + "\ntotals:" + costs(total_) + "\n";
  }

 private:
  struct Call {
    std::uint32_t callee = 0;  // any frame of the function
    Tally tally;
  };
  struct FrameCost {
    Tally self;
    std::map<std::uint32_t, Call> calls;  // by function
  };

  void add(const StackProfile::Stack& stack, const Tally& tally) {
    total_ += tally;
    by_frame_[stack.back()].self += tally;
    // A viewer adds up the calls to a function, so of a recursion only the outermost one counts.
    std::set<std::uint32_t> entered{function_of_[stack[0]]};
    for (std::size_t i = 1; i < stack.size(); ++i) {
      Call& call = by_frame_[stack[i - 1]].calls[function_of_[stack[i]]];
      call.callee = stack[i];
      if (entered.insert(function_of_[stack[i]]).second) call.tally += tally;
    }
  }

  std::string costs(const Tally& tally) const {
    std::string text;
    for (const Measure& measure : profile_.measures) text += fmt::format(" {}", measure.of(tally));
    return text;
  }

  // With its number in front, a name may itself start with a bracket.
  static std::string numbered(Numbering<std::string>& names, const std::string& name) {
    const std::size_t known = names.things().size();
    const std::uint32_t number = names.of(name);
    if (number < known) return fmt::format("({})", number + 1);
    return fmt::format("({}) {}", number + 1, name.empty() ? "???" : printable(name));
  }

  std::string place(const CodeLocation& frame, const char* object, const char* file,
                    const char* function) {
    return fmt::format("{}={}\n{}={}\n{}={}\n", object, numbered(objects_, frame.object), file,
                       numbered(files_, frame.file), function, numbered(names_, frame.function));
  }

  const StackProfile& profile_;
  std::vector<std::uint32_t> function_of_;  // by frame
  std::map<std::uint32_t, FrameCost> by_frame_;
  Tally total_;
  Numbering<std::string> objects_;
  Numbering<std::string> files_;
  Numbering<std::string> names_;
};

}  // namespace

std::string callgrind_text(const StackProfile& profile, const std::string& subject) {
  return CallgrindWriter(profile).text(subject);
}

}  // namespace pagegrind::why
