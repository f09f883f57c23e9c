// For a system call that Valgrind gets wrong, link.txt puts a function of the tool's in the place
// of the core's wrapper. These are the wrappers' types, whose header is not installed.
#pragma once

#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

struct WrappedCall {
  Word number;
  UWord arguments[8];
};

struct CallStatus {
  enum Stage : UInt { kComplete = 1 };

  Stage stage;
  SysRes result;

  void complete(SysRes outcome) { *this = {kComplete, outcome}; }
  void fail(UWord error) { complete(VG_(mk_SysRes_Error)(error)); }
};

using CallWrapper = void(ThreadId, void* layout, WrappedCall*, CallStatus*, UWord* flags);

}  // namespace pagegrind::tool
