#include "sim/capture/child.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <thread>

#include "sim/io/descriptor.h"
#include "sim/io/error.h"
#include "vgtool/protocol.h"

namespace pagegrind {
namespace {

// Valgrind keeps its own descriptors just under the limit, and dies if the kernel cannot make a
// table that long.
void cap_descriptor_limit() {
  constexpr rlim_t kMostDescriptors = 1U << 16;
  rlimit limit{};
  ::getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, kMostDescriptors);
  ::setrlimit(RLIMIT_NOFILE, &limit);
}

std::vector<std::string> environment_for(const Launch& launch) {
  const std::string name = "VALGRIND_LIB=";
  std::vector<std::string> variables;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    if (!std::string_view(*variable).starts_with(name)) variables.emplace_back(*variable);
  }
  if (!launch.tool_folder.empty()) variables.push_back(name + launch.tool_folder);
  return variables;
}

std::vector<char*> c_strings(const std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(),
                         [](const std::string& word) { return const_cast<char*>(word.c_str()); });
  return pointers;
}

}  // namespace

Child::Child(const Launch& launch, int output) {
  const std::vector<std::string> variables = environment_for(launch);
  const std::vector<char*> arguments = c_strings(launch.words);
  const std::vector<char*> environment = c_strings(variables);
  pid_ = ::fork();
  if (pid_ < 0) throw os_error(launch.words.front(), "run");
  if (pid_ > 0) return;
  if (output >= 0) ::dup2(output, STDOUT_FILENO);
  cap_descriptor_limit();
  ::execve(arguments.front(), arguments.data(), environment.data());
  ::_exit(session::kExitCaptureFailed);
}

Child::~Child() {
  using namespace std::chrono_literals;
  signal(SIGTERM);
  const auto deadline = std::chrono::steady_clock::now() + 2s;
  while (!status()) {
    if (std::chrono::steady_clock::now() > deadline) signal(SIGKILL);
    std::this_thread::sleep_for(200us);
  }
}

std::optional<int> Child::status() {
  if (status_) return status_;
  int raw = 0;
  const pid_t ended = ::waitpid(pid_, &raw, WNOHANG);
  if (ended < 0) status_ = session::kExitCaptureFailed;
  if (ended <= 0) return status_;
  if (WIFSIGNALED(raw)) ending_signal_ = WTERMSIG(raw);
  status_ = WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + ending_signal_;
  return status_;
}

int Child::take_stop() {
  siginfo_t change{};
  if (status_ || ::waitid(P_PID, pid_, &change, WSTOPPED | WNOHANG) != 0) return 0;
  return change.si_pid == pid_ ? change.si_status : 0;
}

void Child::signal(int number) {
  if (!status()) ::kill(pid_, number);
}

std::string output_of(const Launch& launch) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw os_error(launch.words.front(), "run");
  const Descriptor reading(ends[0]);
  const Child child(launch, Descriptor(ends[1]).get());
  std::string output;
  std::array<char, 256> piece{};
  for (ssize_t got = 0; (got = ::read(reading.get(), piece.data(), piece.size())) > 0;) {
    output.append(piece.data(), got);
  }
  return output;
}

}  // namespace pagegrind
