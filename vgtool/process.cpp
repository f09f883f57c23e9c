#include "vgtool/process.h"

#include <utility>

#include "sim/base/text.h"
#include "vgtool/backlog.h"
#include "vgtool/kernel_view.h"
#include "vgtool/shared_translations.h"
#include "vgtool/sites/call_tracker.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {
namespace {

struct Process {
  Options options;
  bool follows_children;
  session::Control* control = nullptr;  // the driver's, or else our own
  std::unique_ptr<Recorder> recorder;
  bool is_first = options.execs == 0;
  bool promised_stream = false;  // in the system call under way
  bool ended_for_exec = false;

  bool is_driven() const { return !options.session.empty(); }
};

Process* process;

// No image may overwrite the file of another.
std::string file_name() {
  const Options& options = process->options;
  HChar* expanded = VG_(expand_file_name)("--out", options.out.c_str());
  std::string name = expanded;
  VG_(free)(expanded);
  if (!process->is_first && options.out.find("%p") == std::string::npos) {
    name += "." + count_text(VG_(getpid)());
  }
  return options.execs == 0 ? name : name + "." + count_text(options.execs);
}

void begin_image() {
  if (process->control == nullptr || process->control->closed) return;
  std::unique_ptr<Output> output;
  if (process->is_driven()) {
    output = Output::connect(process->options.session, *process->control);
    if (!output) return;
  } else if (!process->options.out.empty()) {
    output = Output::create(file_name());
  }
  process->recorder =
      std::make_unique<Recorder>(process->options, *process->control, std::move(output));
  kernel_view::begin_image();
}

void end_image() {
  backlog::work_off();
  if (const auto ending = std::move(process->recorder)) ending->finish();
}

void promise_stream() {
  ++process->control->descendants;
  process->promised_stream = true;
}

void before_fork(ThreadId /*thread*/) {
  if (!process->recorder) return;
  if (process->follows_children && process->is_driven()) kernel_view::announce_fork();
  process->recorder->flush();
  if (process->follows_children) {
    promise_stream();
  } else {
    process->recorder->note("the program started child processes, which were not captured");
  }
}

void in_parent(ThreadId /*thread*/) {
  process->promised_stream = false;
  kernel_view::end_fork(false);
}

void in_child(ThreadId /*thread*/) {
  process->recorder.reset();
  process->is_first = false;
  if (std::exchange(process->promised_stream, false)) begin_image();
  if (process->recorder) ++process->control->forked;
}

// Valgrind passes its options on to the next image, and the last of a name wins.
void count_exec() {
  const std::string option = "--execs=" + count_text(++process->options.execs);
  const HChar* lasting = VG_(strdup)("pagegrind", option.c_str());
  VG_(addToXA)(VG_(args_for_valgrind), &lasting);
}

}  // namespace

void start_process(Options options) {
  process = new Process{std::move(options), VG_(clo_trace_children) != False};
  process->control =
      process->is_driven() ? join_session(process->options.session) : new session::Control{};
  if (process->options.sites) {
    track_calls(process->options.session);  // whose probes point into this process's own tables
  } else if (process->is_driven()) {
    share_translations(process->options.session);
  }
  VG_(atfork)(before_fork, in_parent, in_child);
  begin_image();
}

void end_process() { end_image(); }

const Options& process_options() { return process->options; }

bool is_captured() { return process->recorder != nullptr; }

Recorder* recorder() {
  backlog::work_off();
  return process->recorder.get();
}

void record(const Batch& batch) {
  if (!process->recorder) return;
  backlog::add(batch, *process->recorder);
  if (process->recorder->limit_reached()) {
    recorder()->note("the program was stopped at --max-references");
    end_image();
    system_call(__NR_kill, VG_(getpid)(), VKI_SIGTERM);
  } else if (process->control->closed) {
    end_image();
  }
}

void record_event(const Event& event) { backlog::add(event, *process->recorder); }

bool is_in_region() { return process->recorder->in_region(); }

bool skip_ends_soon() { return process->recorder && process->recorder->skip_ends_soon(); }

void switch_region(session::Region region) {
  if (recorder() == nullptr) return;
  if (region == session::Region::kOn && process->recorder->in_region() &&
      process->control->region == session::Region::kAsOptionsSay) {
    process->recorder->note(
        "the program marks a region; --start-paused leaves out what comes before it");
  }
  process->control->region = region;
}

bool has_company() { return process->is_driven() && process->control->descendants > 0; }

void before_exec(const char* path, bool can_follow) {
  const bool follow = process->recorder && process->follows_children && can_follow;
  VG_(clo_trace_children) = follow ? True : False;
  if (!process->recorder) return;
  if (follow) {
    promise_stream();
    count_exec();
  } else {
    process->recorder->note(
        std::string(VG_(basename)(path)) + " was not captured: " +
        (can_follow ? "exec was not followed" : "Valgrind cannot run a setuid or 32-bit program"));
  }
  end_image();
  process->ended_for_exec = true;
}

void after_failed_start() {
  if (std::exchange(process->promised_stream, false)) --process->control->descendants;
  if (!std::exchange(process->ended_for_exec, false)) return;
  // The file changed under the exec. The stream has ended, so the program goes on in a new one.
  count_exec();
  process->is_first = false;
  ++process->control->descendants;
  begin_image();
}

}  // namespace pagegrind::tool
