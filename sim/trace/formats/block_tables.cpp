// Traces of disks and files. Each device, volume or file is an address space.
#include "sim/trace/formats/formats.h"
#include "sim/trace/text/table.h"

namespace pagegrind {
namespace {

constexpr std::uint64_t kMostDevices = 4096;

bool in_bytes(const ColumnLooks& column) { return column.multiples_of(kSectorSize.count); }

// A few sectors' numbers or counts may all be multiples of 512 by chance.
bool in_sectors(const ColumnLooks& column) { return column.distinct() < 3 || !in_bytes(column); }

bool counts_sectors(const ColumnLooks& column) {
  return column.most > 0 && (column.cells < 4 || !in_bytes(column));
}

constexpr std::array kBlockTables{
    Declaration{.name = "msr",
                .expected = "time,host,disk,Read or Write,offset,size,latency",
                .columns = "number=1+3+7,space=2+3,op=4,address=5,size=6,read=read,write=write,"
                           "cells=7",
                .judge = always_certain,
                .is_marked_in = [](std::string_view text) { return mentions(text, "host"); }},
    // MQSim reads these too.
    Declaration{.name = "disksim",
                .expected = "a time, a device, a block, a count of blocks and flags",
                .columns = "number=1+2,space=2,sector=3,sectors=4,op=5,read-bits=1,cells=5",
                .judge =
                    [](const TableLooks& column) {
                      return likely_if(column[1].never_falls() && column[2].most < kMostDevices &&
                                       counts_sectors(column[4]) && column[5].is_flag() &&
                                       !(column[4].is_flag() && column[4].least == 0));
                    },
                .is_marked_in =
                    [](std::string_view text) {
                      return mentions(text, "flag") && !mentions(text, "addr") &&
                             !mentions(text, "offset");
                    }},
    Declaration{.name = "spc",
                .expected = "unit,sector,bytes,r or w,seconds",
                .columns = "number=1+5,space=1,sector=2,size=3,op=4,read=r,write=w,cells=5-",
                .judge =
                    [](const TableLooks& column) {
                      return likely_if(column[1].most < kMostDevices && in_sectors(column[2]) &&
                                       in_bytes(column[3]) && column[5].never_falls());
                    }},
    Declaration{.name = "alibaba",
                .expected = "disk,R or W,offset,bytes,microseconds",
                .columns = "number=1+5,space=1,op=2,address=3,size=4,read=r,write=w,cells=5",
                .judge =
                    [](const TableLooks& column) {
                      return likely_if(column[1].most < kMostDevices && in_bytes(column[3]) &&
                                       in_bytes(column[4]) && column[5].least >= kMostDevices &&
                                       column[5].never_falls());
                    }},
    Declaration{.name = "tencent",
                .expected = "seconds,sector,count of sectors,0 or 1,volume",
                .columns = "number=1+5,sector=2,sectors=3,op=4,space=5,read=0,write=1,cells=5",
                .judge =
                    [](const TableLooks& column) {
                      // Its times count from 1970, and all its files are of 2018.
                      return likely_if(column[1].least >= 1'000'000'000 &&
                                       column[1].most < 2'000'000'000 && in_sectors(column[2]) &&
                                       column[2].most > column[3].most &&
                                       counts_sectors(column[3]) && column[5].most > 1);
                    },
                .is_marked_in =
                    [](std::string_view text) {
                      return mentions(text, "iotype") && mentions(text, "volume");
                    }},
    Declaration{.name = "fiu",
                .expected = "a time, a process, its name, a sector, a count of sectors, R or W, "
                            "two numbers of the device and a hash",
                .columns = "number=1+2+7+8,sector=4,sectors=5,op=6,space=7+8,read=r,write=w,"
                           "cells=9",
                .judge =
                    [](const TableLooks& column) {
                      return likely_if(!column[3].is_numeric() && counts_sectors(column[5]));
                    }},
    // A request shows under several actions, and counts when it is issued to the device. The comma
    // in "8,0" makes two cells of the device.
    Declaration{.name = "blkparse",
                .expected = "a line of blkparse: device, processor, serial, time, process, action, "
                            "flags, sector + count",
                .columns =
                    "number=1+2+3+4+5+6,space=1+2,only=7:D,only=10:+,op=8,sector=9,sectors=11,"
                    "skip=*d*+*n*,write=*w*,read=*r*,cells=8-,"
                    "ignore=cpu+read+write+pc+io+total+throughput+events+skips+input",
                .judge =
                    [](const TableLooks& column) {
                      return certain_if(column[5].fractions > 0 && !column[7].is_numeric() &&
                                        column[10].words.contains("+"));
                    }},
    Declaration{
        .name = "fio-iolog",
        .expected = "a file, an action, an offset and a length",
        .columns = "space=1,op=2,address=3,size=4,read=read,write=write,cells=4,"
                   "skip=add+open+close+wait+sync+datasync+trim,ignore=fio",
        .judge =
            [](const TableLooks& column) { return certain_if(column[2].words.contains("open")); }},
    // Version 3 puts a time first.
    Declaration{
        .name = "fio-iolog",
        .expected = "a time, a file, an action, an offset and a length",
        .columns = "number=1,space=2,op=3,address=4,size=5,read=read,write=write,cells=5,"
                   "skip=add+open+close+sync+datasync+trim,ignore=fio",
        .judge =
            [](const TableLooks& column) { return certain_if(column[3].words.contains("open")); }},
};

}  // namespace

void add_block_tables(std::vector<TextFormat>& formats) {
  for (const Declaration& declaration : kBlockTables) declare(formats, declaration);
}

}  // namespace pagegrind
