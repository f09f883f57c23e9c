#include <algorithm>
#include <filesystem>

#include "sim/base/text.h"
#include "sim/io/error.h"
#include "sim/trace/detail.h"
#include "sim/trace/open.h"
#include "sim/trace/pgt/encoder.h"
#include "sim/trace/pgt/frame_compressor.h"
#include "sim/trace/pgt/frame_splitter.h"
#include "sim/trace/pgt/reader.h"
#include "sim/trace/unpack/unpack.h"
#include "tests/fuzz/targets.h"

namespace pagegrind::fuzz {
namespace {

using namespace std::string_literals;

// A few bytes may rightly stand for millions of accesses.
constexpr std::size_t kEnoughAccesses = 10000;
constexpr std::size_t kWholeReads = SIZE_MAX;

// Hands out so many bytes at a time, as a pipe may.
class TricklingSource final : public ByteSource {
 public:
  TricklingSource(std::string_view bytes, std::size_t step)
      : ByteSource("input"), bytes_(bytes), step_(step) {}

 private:
  std::size_t produce(std::span<char> into) override {
    const std::size_t got = bytes_.copy(into.data(), std::min(into.size(), step_));
    bytes_.remove_prefix(got);
    return got;
  }

  std::string_view bytes_;
  std::size_t step_;
};

std::unique_ptr<ByteSource> trickle(std::string_view bytes, std::size_t step) {
  return std::make_unique<TricklingSource>(bytes, step);
}

// Checks what the engine takes for granted.
std::vector<Access> drain(TraceReader& trace) {
  std::vector<Access> all;
  for (TraceBlock block; all.size() < kEnoughAccesses && trace.read(block);) {
    require(block.accesses.size() <= kMaxBlockAccesses, "a block is bounded");
    for (const Access& access : block.accesses) {
      require(access.size() >= Bytes{1} && access.size() <= kMaxAccessSize, "a size is in range");
      require(access.last_address() >= access.address(), "an access does not wrap around");
      require(access.kind() <= AccessKind::kFetch, "a kind is known");
    }
    for (const Event& event : block.events) {
      require(event.kind <= kLastEventKind && index_of(event.space) < kMaxSpaces,
              "an event is in range");
    }
    all.insert(all.end(), block.accesses.begin(), block.accesses.end());
  }
  trace.summary();
  return all;
}

std::optional<std::vector<Access>> try_reading(std::string_view input, std::size_t step,
                                               const InputOptions& options) {
  try {
    return drain(*open_trace(trickle(input, step), options));
  } catch (const Error&) {
    return {};
  }
}

void fuzz_text(std::string_view input) {
  const auto strict = try_reading(input, kWholeReads, {});
  if (!strict) {
    try_reading(input, kWholeReads, {.skip_bad_lines = true});
    return;
  }
  require(try_reading(input, 1 + input.size() % 7, {}) == strict, "a pipe gives what a file does");
}

// The first line is the value of --format, so that no scanner hides behind the guess.
void fuzz_named_format(std::string_view input) {
  const std::size_t end = input.find('\n');
  InputOptions options{.format = std::string(input.substr(0, end)), .skip_bad_lines = true};
  options.radix = std::array{0U, 0U, 0U, 10U, 2U}[input.size() % 5];
  if (input.size() % 2 == 0)
    options.filter = {.i1 = {}, .d1 = {}, .ll = {Bytes{128}, 2, Bytes{32}}};
  try_reading(input.substr(end + 1), kWholeReads, options);
}

// The first line is the value of --columns.
void fuzz_csv(std::string_view input) {
  const std::size_t end = input.find('\n');
  try_reading(
      input.substr(end + 1), kWholeReads,
      {.format = "csv", .columns = std::string(input.substr(0, end)), .skip_bad_lines = true});
}

void fuzz_binary(std::string_view input) {
  try_reading(input, input.size() % 2 == 0 ? kWholeReads : 5, {.allow_incomplete = true});
}

// The reader is named, so that no mutation hides it behind the guess.
template <const std::string_view& kFormat>
void fuzz_reader(std::string_view input) {
  const InputOptions options{.format = std::string(kFormat), .skip_bad_lines = true};
  require(try_reading(input, kWholeReads, options) == try_reading(input, 5, options),
          "a pipe gives what a file does");
}

constexpr std::string_view kChampSim = "champsim";
constexpr std::string_view kDramSys = "dramsys-stl";
constexpr std::string_view kDrMemtrace = "drmemtrace";
constexpr std::string_view kDrMemtraceView = "drmemtrace-view";
constexpr std::string_view kFtrace = "ftrace-faults";
constexpr std::string_view kGem5 = "gem5-packet";
constexpr std::string_view kPerfScript = "perf-script-faults";
constexpr std::string_view kVscsi = "vscsi";

const std::filesystem::path kShapes = PAGEGRIND_SOURCE_DIR "/tests/data/shapes";

template <const std::string_view& kFormat>
Target reader_target(std::string_view seed) {
  return {kFormat, fuzz_reader<kFormat>, {read_file(kShapes / seed)}};
}

// Each line of cases.tsv starts with a file and its shape, which may be a format.
void add_shapes(Target& text, Target& named) {
  const std::string cases = read_file(kShapes / "cases.tsv");
  const auto formats = input_format_names();
  for (const std::string_view line : split(cases, '\n')) {
    const auto cells = split(line, '\t');
    if (cells.size() < 2 || cells[0] == "file") continue;
    text.seeds.push_back(read_file(kShapes / cells[0]));
    if (std::ranges::count(formats, cells[1]) > 0) {
      named.seeds.push_back(fmt::format("{}\n{}", cells[1], text.seeds.back()));
    }
  }
}

void fuzz_unicode(std::string_view input) {
  const auto decoded = [&](std::size_t step) {
    return std::string(as_utf8(trickle(input, step))->peek(SIZE_MAX));
  };
  require(decoded(kWholeReads) == decoded(3), "a pipe gives what a file does");
}

// Checksums would stop nearly every mutation, so the input is the frames' content, parted by this.
constexpr std::string_view kFrameEnd = "<end>";

template <Detail kDetail>
void fuzz_pgt(std::string_view input) {
  static pgt::FrameCompressor compressor(1);
  std::string file;
  for (std::size_t end = 0; (end = input.find(kFrameEnd)) != std::string_view::npos;) {
    const std::string_view content = input.substr(0, end);
    file += compressor.compress({&content, 1});
    input.remove_prefix(end + kFrameEnd.size());
  }
  const auto reader = open_pgt(trickle(file, kWholeReads), true);
  reader->ask_for(kDetail);
  drain(*reader);
}

void add_sites(TraceBlock& block, SiteTable& table) {
  table = {{{"main", "a.c", 3, "a.out", 64}, {"f", "a.c", 9, "a.out", 80, true}},
           {{}, {kNoSite, 0}, {SiteId{1}, 1}}};
  for (const Access& access : block.accesses) {
    const auto site = static_cast<SiteId>(block.touches.size() % 3);
    block.touches.push_back({access.address(), access.space(), AccessKind::kRead});
    block.access_sites.push_back(site);
    block.touch_sites.push_back(site);
  }
  block.events = {{.kind = EventKind::kAllocate, .length = Bytes{9}, .site = SiteId{2}}};
}

struct PgtSeed final : pgt::FrameSink {
  PgtSeed(const TraceHeader& header, Bytes size, Address stride) {
    pgt::Encoder encoder(header, *this, {});
    std::vector<Access> accesses;
    for (std::uint32_t i = 0; i < 24; ++i) {
      accesses.emplace_back(static_cast<AccessKind>(i % 3), i * i % 17 * stride,
                            size == Bytes{} ? Bytes{i + 1} : size, SpaceId{i / 20});
    }
    const Event move{EventKind::kMove, SpaceId{1}, 4096, Bytes{8192}, 65536};
    encoder.write({accesses, {move}, 100, 200});
    TraceBlock block{accesses, {}, 300, 400};
    TraceSummary summary{.filter = FilterTotals{1, 2, 3, 4}, .notes = {"a note"}};
    if (header.detail == Detail::kSites) add_sites(block, summary.sites);
    encoder.write(block);
    encoder.finish(summary);
  }

  void write_frame(std::string_view frame) override {
    file += frame;
    splitter.feed(frame);
    contents.append(splitter.next().value_or("")).append(kFrameEnd);
  }

  pgt::FrameSplitter splitter;
  std::string file;
  std::string contents;
};

const std::vector<std::pair<std::string, std::string>> kTextSeeds{
    {"addr", "0x1000\n7ffe10\n"},
    {"addr-rw",
     "\xef\xbb\xbf"
     "A title\r\n0041f7a0 R # why\r\n\"0x13\";\"w\""},
    {"arc", "10 3 0 0\n7 1 0 1\n"},
    {"csc369", "I 40a000\nM 5000\n"},
    {"csv", "# ip op addr\n1 L 1a\n2 S 1b\n"},
    {"csv", "pid,op,address,size\n1,read,0x1a,4\n2,2a,18446744073709551615,1.0\n"},
    {"dinero", "2 408ed4\n1 7ffd8c7c remark\n4 0\n"},
    {"disksim", "0.5 4 8 16 0\n1e3 3 1 1 1\n"},
    {"dramsim", "0x2000D5C0 IFETCH 30\n0x40 P_MEM_WR 170\n"},
    {"lackey", "==1== Lackey\nI  0400a7,3\n M ffffffffffffffff,1\nSB 0400aa\n"},
    {"lirs", "0\n17\n*\n"},
    {"ls-addr", "s 0x1fffff50 1\nl 0x1fffff58 16\n"},
    {"memtrace", "readi\t0x04000be0\t2\nwrite 0xbeffface 4 16.5\n"},
    {"msr", "128,web,0,Write,4096,512,9\n129,db,0,Read,0,1073741824,8\n"},
    {"pin", "0x7f85d3: W 0x7fffc708\n0x7f85d7: R 0x601040 8 0x2a\n#eof\n"},
    {"ramulator", "0 4096\n9 8192 64\n"},
    {"ramulator-raw", "3 4096 R\n17 0x2000 W\n"},
    {"rw-addr", "R 0x1a00\nST 0x40\n"},
    {"xdin", "r 10a 10\nc 0 0\n"},
};

}  // namespace

std::vector<Target> trace_targets() {
  Target text{"text", fuzz_text};
  Target named{"named-format", fuzz_named_format};
  for (const auto& [format, lines] : kTextSeeds) {
    text.seeds.push_back(lines);
    named.seeds.push_back(fmt::format("{}\n{}", format, lines));
  }
  add_shapes(text, named);
  const PgtSeed captured({.filtered = true, .geometry = CacheGeometry{}, .command = {"a", "b"}},
                         Bytes{64}, 1984);
  const PgtSeed imported({.origin = "import"}, Bytes{}, 1001);
  const PgtSeed with_sites({.detail = Detail::kSites}, Bytes{64}, 1984);
  const PgtSeed pages({.page_numbers = true}, Bytes{1}, 1);
  const std::string oracle = "\1\0\0\0\7\0\0\0\0\0\0\0\0\2\0\0\xff\xff\xff\xff\xff\xff\xff\xff"s;
  return {
      text,
      named,
      reader_target<kChampSim>("champsim.bin"),
      reader_target<kDramSys>("dramsys.stl"),
      reader_target<kDrMemtrace>("drmemtrace.bin"),
      reader_target<kDrMemtraceView>("drmemtrace-view.txt"),
      reader_target<kFtrace>("ftrace-faults.txt"),
      reader_target<kGem5>("gem5-packet.trc"),
      reader_target<kPerfScript>("perf-script-faults.txt"),
      reader_target<kVscsi>("vscsi.bin"),
      {"csv",
       fuzz_csv,
       {"address=to,op=2,size=n\nto;what;n\n0x10;W;4\n", "key=1,space=2\n\"a,\"\"b\",c\n",
        "sector=3\na b 1\n", "page=1,pages=2,repeat=3,gap=4,space=5+6,cells=3-6\n1 2 3 4 a b\n",
        "address=2,op=1,write=*w*,skip=d,only=3:a+b\nws x=0x10 a\n",
        "page=1,prefix=#,header=1,ignore=end\n# 9\n# 7\n# end\n",
        "sector=1,sectors=2,op=3,read-bits=1,number=4,filtered=yes\n8 2 3 0.5\n",
        "op=1,size=2,address=3,split=:\nW:4:16\n", "page=every\n1, 2, 3\n4\n",
        "\npage|is_read\n1|true\n2|0\n"}},
      {"binary",
       fuzz_binary,
       {oracle + oracle, captured.file}},  // scripts/fuzz adds the containers
      {"unicode",
       fuzz_unicode,
       {"\xff\xfe"
        "1\0\x3d\xd8\0\xde\n\0"s,
        "\0\0\xfe\xff\0\0\0001"s, "\0a\0b"s}},
      {"pgt", fuzz_pgt<Detail::kAccesses>, {captured.contents, imported.contents, pages.contents}},
      {"pgt-sites", fuzz_pgt<Detail::kSites>, {with_sites.contents}},
  };
}

}  // namespace pagegrind::fuzz
