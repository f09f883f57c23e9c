// Traces of memory, from simulators and profilers.
#include "sim/trace/formats/formats.h"
#include "sim/trace/text/table.h"

namespace pagegrind {
namespace {

// A packet is at most a cache line, where a request to a disk is whole sectors.
template <std::size_t kAddress>
Verdict judge_gem5(const TableLooks& column) {
  const ColumnLooks& sizes = column[kAddress + 1];
  const bool has_ticks = column[kAddress + 2].is_clock() || column[kAddress + 3].is_clock() ||
                         (column.rows() < 4 && column[kAddress + 2].most > sizes.most);
  // A packet's id may be what others make a process.
  const bool has_owners = kAddress == 3 && column[1].is_label();
  return likely_if(column[kAddress].is_decimal() && sizes.looks_like_sizes() && sizes.most <= 256 &&
                   !sizes.is_flag() && has_ticks && !has_owners);
}

// The source's bits follow the weight, and perf may print two more columns before that.
template <std::size_t kSource>
Verdict judge_perf_mem(const TableLooks& column) {
  return certain_if(column[3].is_prefixed() && column[4].is_prefixed() &&
                    column[kSource - 1].is_decimal() && column[kSource].is_prefixed() &&
                    !column[kSource + 1].is_numeric());
}

constexpr std::string_view kPerfMemLine =
    "a process, a thread, a code address, a data address, a weight, source bits and a symbol";

constexpr std::array kMemoryTables{
    // Lackey's without sizes, as Toronto's CSC369 uses it.
    Declaration{.name = "csc369",
                .expected = "I, L, S or M and a hex address",
                .columns = "op=1,address=2,fetch=i,read=l,write=s,modify=m,cells=2",
                .radix = 16},
    Declaration{.name = "rw-addr",
                .expected = "R, W, LD or ST and a hex address",
                .columns = "op=1,address=2,read=r+ld,write=w+st,cells=2",
                .radix = 16},
    Declaration{.name = "ramulator2",
                .expected = "LD or ST and an address, which is decimal unless it has 0x",
                .columns = "op=1,address=2,read=ld,write=st,cells=2",
                .judge =
                    [](const TableLooks& column) {
                      return likely_if(column[2].is_decimal() && column[2].multiples_of(4) &&
                                       !column[2].multiples_of(1000));
                    },
                .family = "ramulator"},
    // DRAMSim2's mase and k6, and DRAMsim3. DRAMSim2 counts P_LOCK_WR as a read and BOFF as a
    // write.
    Declaration{.name = "dramsim",
                .expected = "a hex address, IFETCH, READ or WRITE, and a cycle",
                .columns = "address=1,op=2,number=3,cells=2-3,filtered=yes,fetch=ifetch+p_fetch,"
                           "read=read+p_mem_rd+p_lock_rd+p_lock_wr,write=write+p_mem_wr+boff",
                .radix = 16,
                .judge =
                    [](const TableLooks& column) {
                      return likely_if(column[3].cells == 0 ||
                                       (column[3].never_falls() && !column[3].is_label()));
                    },
                .is_marked_in = [](std::string_view text) { return mentions(text, "cycle"); },
                .family = "dramsim3"},
    // A read adds its program counter, and one fork adds a domain.
    Declaration{.name = "usimm",
                .expected = "a count of instructions, R or W, and a hex address",
                .columns = "gap=1,op=2,address=3,read=r,write=w,cells=3-5,filtered=yes",
                .radix = 16,
                .judge =
                    [](const TableLooks& column) {
                      if (!column[1].is_decimal() || !column[3].is_hex()) return Verdict::kRuledOut;
                      const std::size_t reads = column[2].count("r");
                      const bool reads_have_code = reads > 0 && column[4].prefixed == reads;
                      if (reads_have_code && column.is_ragged()) return Verdict::kCertain;
                      return likely_if(reads_have_code && !column[1].is_label());
                    }},
    // Version 1 starts with "NVMV1", and has the old data after the new.
    Declaration{
        .name = "nvmain",
        .expected = "a cycle, R or W, a hex address, hex data and a thread",
        .columns = "number=1,op=2,address=3,read=r,write=w,cells=5-6,ignore=nvmv,"
                   "filtered=yes",
        .radix = 16,
        .judge = [](const TableLooks& column) { return certain_if(column[4].longest >= 32); }},
    // Flags may stand before the tick, and a program counter after it. "u" is any other command.
    Declaration{.name = "gem5-ascii",
                .expected = "r or w,address,size,tick",
                .columns = "op=1,address=2,size=3,number=4,read=r,write=w,skip=u,cells=4-6",
                .judge = judge_gem5<2>},
    Declaration{.name = "gem5-ascii",
                .expected = "id,r or w,address,size,tick",
                .columns = "number=1+5,op=2,address=3,size=4,read=r,write=w,skip=u,cells=5-7",
                .judge = judge_gem5<3>},
    // From "perf mem report -D". Bit 2 of the source is PERF_MEM_OP_STORE.
    Declaration{.name = "perf-mem-dump",
                .expected = kPerfMemLine,
                .columns = "number=1+2+5,space=1,address=4,op=6,write-bits=4,cells=7-",
                .radix = 16,
                .judge = judge_perf_mem<6>,
                .is_marked_in = [](std::string_view text) { return mentions(text, "dsrc"); }},
    Declaration{.name = "perf-mem-dump",
                .expected = kPerfMemLine,
                .columns = "number=1+2+6,space=1,address=4,op=7,write-bits=4,cells=8-",
                .radix = 16,
                .judge = judge_perf_mem<7>,
                .is_marked_in = [](std::string_view text) { return mentions(text, "dsrc"); }},
    Declaration{.name = "perf-mem-dump",
                .expected = kPerfMemLine,
                .columns = "number=1+2+7,space=1,address=4,op=8,write-bits=4,cells=9-",
                .radix = 16,
                .judge = judge_perf_mem<8>,
                .is_marked_in = [](std::string_view text) { return mentions(text, "dsrc"); }},
};

}  // namespace

void add_memory_tables(std::vector<TextFormat>& formats) {
  for (const Declaration& declaration : kMemoryTables) declare(formats, declaration);
}

}  // namespace pagegrind
