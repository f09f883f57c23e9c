// The text formats. Most are tables, and so a Declaration in one of the files named *_tables.cpp.
// The rest have a parser of their own, because their lines are no table or are read by the billion.
#pragma once

#include <vector>

#include "sim/trace/text/format.h"

namespace pagegrind {

inline constexpr Bytes kRamulatorLine{64};

void add_block_tables(std::vector<TextFormat>& formats);
void add_memory_tables(std::vector<TextFormat>& formats);
void add_page_tables(std::vector<TextFormat>& formats);

TextFormat addr_format();
TextFormat addr_rw_format();
TextFormat dinero_format();
TextFormat dramsys_format();
TextFormat drmemtrace_view_format();
TextFormat ftrace_faults_format();
TextFormat lackey_format();
TextFormat lirs_format();
TextFormat ls_addr_format();
TextFormat memtrace_format();
TextFormat perf_script_faults_format();
TextFormat pin_format();
TextFormat ramulator_format();
TextFormat ramulator_raw_format();
TextFormat xdin_format();

// Of two that fit a file equally well and give the same counts, the earlier names it.
inline std::vector<TextFormat> make_text_formats() {
  std::vector<TextFormat> formats{memtrace_format(),
                                  lackey_format(),
                                  addr_rw_format(),
                                  ls_addr_format(),
                                  pin_format(),
                                  ramulator_format(),
                                  ramulator_raw_format(),
                                  dinero_format(),
                                  xdin_format(),
                                  lirs_format(),
                                  addr_format(),
                                  dramsys_format(),
                                  drmemtrace_view_format(),
                                  ftrace_faults_format(),
                                  perf_script_faults_format()};
  add_memory_tables(formats);
  add_block_tables(formats);
  add_page_tables(formats);
  return formats;
}

inline const std::vector<TextFormat>& text_formats() {
  static const std::vector<TextFormat> kFormats = make_text_formats();
  return kFormats;
}

// A format that is a table whose header names its columns.
struct HeadedTable {
  std::string_view name;
  std::string_view columns;  // just as --columns takes them
};

inline constexpr std::array<HeadedTable, 1> kHeadedTables{{
    {"cachelib-kv",
     "key=key,op=op,repeat=op_count,read=get+get_lease,write=set+set_lease,skip=delete"},
}};

}  // namespace pagegrind
