// Introduces the tool to Valgrind.

#include "include/pagegrind/region.h"
#include "vgtool/access_buffer.h"
#include "vgtool/dead_stores.h"
#include "vgtool/fault_handlers.h"
#include "vgtool/instrument.h"
#include "vgtool/kernel.h"
#include "vgtool/options.h"
#include "vgtool/process.h"
#include "vgtool/runtime.h"
#include "vgtool/sites/pools.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {
namespace {

OptionParser* parser;

Bool on_option(const HChar* word) {
  return VG_(check_clom)(cloP, word, word, parser->take(word) ? True : False);
}

IRSB* on_superblock(VgCallbackClosure*, IRSB* superblock, const VexGuestLayout* layout,
                    const VexGuestExtents*, const VexArchInfo*, IRType, IRType) {
  remove_dead_stores(*superblock);
  return instrument(superblock, *layout, process_options().geometry);
}

Bool on_request(ThreadId, UWord* request, UWord* result) {
  note_pool_request(request);
  if (request[0] != PAGEGRIND_REQUEST_BEGIN && request[0] != PAGEGRIND_REQUEST_END) return False;
  switch_region(request[0] == PAGEGRIND_REQUEST_BEGIN ? session::Region::kOn
                                                      : session::Region::kOff);
  *result = 0;
  return True;
}

void introduce() {
  start_runtime();
  parser = new OptionParser;

  VG_(details_name)("pagegrind");
  VG_(details_version)(PAGEGRIND_VERSION);
  VG_(details_description)("a page replacement profiler");
  VG_(details_copyright_author)("Free software under the GNU GPL, version 2 or later.");
  VG_(details_bug_reports_to)("the pagegrind project");
  VG_(details_avg_translation_sizeB)(400);

  keep_registers_loosely();
  // Chasing a branch takes in instructions that may not run, and translates much code twice.
  VG_(clo_vex_control).guest_chase = False;

  VG_(basic_tool_funcs)
  ([] { start_process(parser->finish()); }, on_superblock, [](Int /*status*/) { end_process(); });
  VG_(needs_command_line_options)(on_option, OptionParser::print_usage, [] {});
  VG_(needs_client_requests)(on_request);
  access_buffer::track();
  track_kernel();
}

}  // namespace
}  // namespace pagegrind::tool

extern "C" {
VG_DETERMINE_INTERFACE_VERSION(pagegrind::tool::introduce)
}
