#include <gtest/gtest.h>

#include "tests/support/workspace.h"

namespace pagegrind::test {
namespace {

// The build is installed, and then moved to a folder whose name has a space.
// Naming the component leaves the manifest of a real installation alone.
class Installed : public testing::Test, protected Workspace {
 protected:
  void SetUp() override {
    const Outcome outcome = run("cmake --install '" PAGEGRIND_BINARY_DIR
                                "' --component Unspecified --prefix first && mv first 'new home'");
    ASSERT_EQ(outcome.status, 0) << outcome;
  }

  // With only the installed programs on PATH, beside the system's.
  std::string output_of(const std::string& script) {
    const Outcome outcome =
        run("set -e -o pipefail; prefix=$PWD/'new home'; PATH=$prefix/bin:${PATH#*:}\n" + script);
    EXPECT_EQ(outcome.status, 0) << outcome;
    return outcome.out;
  }
};

TEST_F(Installed, NamesNoOtherPlace) {
  EXPECT_EQ(output_of("places=(-e '" PAGEGRIND_BINARY_DIR "/' -e \"$PWD/first\" -e '" +
                      source_path("") + "')" + R"(
    grep -rIlF "${places[@]}" "$prefix"/{bin,include,lib*} || true
    readelf -d "$prefix"/bin/pagegrind "$prefix"/lib*/libpagegrind.so | sed -n '/PATH/p'
    find "$prefix" -xtype l)"),
            "");
}

TEST_F(Installed, HeadersNeedNoLibraryButFmt) {
  EXPECT_EQ(output_of(R"(grep -rhoP '^#include <\K[^>]*[/.][^>]*' "$prefix/include" |
                           cut -d/ -f1 | sort -u)"),
            "fmt\nvalgrind\n");
}

// A loop over 20 pages, five times. LRU and FIFO fault on every reference until all pages fit.
// After the 20 cold faults, OPT takes 20 - frames in each round, so 15 frames give 40 in all.
// In 15 frames under LRU, five pages leave between a page's eviction and its return.
TEST_F(Installed, BuildsTheExamples) {
  EXPECT_EQ(output_of(R"(
    cmake -S "$prefix/share/doc/pagegrind/examples" -B examples -G Ninja >&2
    cmake --build examples >&2
    for round in 1 2 3 4 5; do printf '%05x000 R\n' {1..20}; done >loop
    examples/enough_memory loop lru,opt
    examples/refault_distances loop lru 15
    examples/enough_memory absent lru 2>&1 || echo "status $?"
    pagegrind replay loop --plugin examples/clean_fifo.so --policy clean-fifo --frames 19 --json - |
      jq '.results[].faults')"),
            "lru: 100% (20 frames)\nopt: 75% (15 frames)\n"
            "within 8 evictions: 80 refaults\n"
            "absent: cannot open: No such file or directory\nstatus 1\n100\n");
}

// A is written, so it is spared once: b goes, and the hit on A is saved. FIFO would write A.
TEST_F(Installed, CompilesTheExamplePlugIn) {
  write("trace", "00001000 W\n00002000 R\n00003000 R\n00001000 R\n");
  EXPECT_EQ(output_of(R"sh(
    pagegrind-c++ "$prefix/share/doc/pagegrind/examples/clean_fifo.cpp" -o p.so -O0
    pagegrind replay trace --plugin p.so --policy clean-fifo,clean-fifo:rounds=0,fifo --frames 2 \
      --json - | jq -r '.results[] | "\(.faults) \(.dirty_evictions)"')sh"),
            "3 0\n4 1\n4 1\n");
}

TEST_F(Installed, FindsWhatShips) {
  write("x.toml", "policy = 'lru'\nframes = 100\n[traces]\ngedit = 'gedit.pgt'\n");
  EXPECT_EQ(
      output_of("pagegrind experiment x.toml --json - | jq '.results[].references'"),
      run("pagegrind info --json - '" + source_path("traces/gedit.pgt") + "' | jq .references")
          .out);
  EXPECT_EQ(output_of("pagegrind experiment"), run("pagegrind experiment").out);
}

#if PAGEGRIND_CAPTURES
TEST_F(Installed, Captures) {
  EXPECT_EQ(output_of(R"(
    TMPDIR=$prefix pagegrind record -o first.pgt -- sh -c 'env echo hello' 2>&1 | grep -v ^pagegrind:
    ln -s "$prefix/libexec/pagegrind" tool
    VALGRIND_LIB=$PWD/tool valgrind -q --tool=pagegrind --out=second.pgt true 2>&1
    for trace in *.pgt; do pagegrind info "$trace" --json - | jq '.references > 1000'; done)"),
            "hello\ntrue\ntrue\n");
}
#endif

}  // namespace
}  // namespace pagegrind::test
