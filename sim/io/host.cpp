#include "sim/io/host.h"

#include <utility>

namespace pagegrind {
namespace {

thread_local Host* innermost_host = nullptr;

}  // namespace

Host::Host() : outer_(std::exchange(innermost_host, this)) {}
Host::~Host() { innermost_host = outer_; }
Host* Host::current() { return innermost_host; }

}  // namespace pagegrind
