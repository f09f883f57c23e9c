// What we say to sbatch and make of its answers, against stand-ins for Slurm's commands.
#include <gmock/gmock.h>

#include "tests/support/workspace.h"

namespace pagegrind::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class SlurmWords : public testing::Test, public Workspace {
 protected:
  // `answer` is the end of the stand-in for sbatch, which logs its words to a file for each script.
  Outcome submit(const std::string& options, const std::string& answer = "echo 41") const {
    write("e.toml", "policy = 'lru'\nframes = '{1..9}'\ntraces.t = {references = 100}\n");
    write("sbatch", "#!/bin/bash\necho \"$* \" >\"$(basename \"${!#}\").words\"\n" + answer + "\n");
    write("scontrol", "#!/bin/sh\necho 'MaxArraySize            = 5'\n");
    return run("chmod +x sbatch scontrol; PATH=$PWD:$PATH; pagegrind experiment e.toml --slurm " +
               options);
  }
};

TEST_F(SlurmWords, TheClusterIsNamedAndTheMergeJobFollowsTheArray) {
  const Outcome outcome = submit("--sbatch=--clusters=near,far", "echo '41;far'");
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr("on cluster far"), HasSubstr("squeue -M far --jobs=41")));
  EXPECT_THAT(read("merge.sh.words"), HasSubstr("--clusters=far --dependency=afterany:41 "));
}

TEST_F(SlurmWords, TheArrayCanBeThrottled) {
  for (const char* options : {"--tasks 4%2", "--tasks 4 --sbatch=--array=%2",
                              "--tasks 4 --sbatch=--array=1-4%2", "--tasks 4 --sbatch=-a1-4%2"}) {
    EXPECT_EQ(submit(options).err, "");
    EXPECT_THAT(read("task.sh.words"), HasSubstr("--array=1-4%2 e.slurm/task.sh")) << options;
    EXPECT_THAT(read("merge.sh.words"), Not(HasSubstr("%2"))) << options;
  }
  EXPECT_THAT(submit("--tasks 4 --sbatch=--array=0-7").err, HasSubstr("indexes stay 1-4"));
  EXPECT_EQ(submit("--tasks 4%0").status, 2);
}

TEST_F(SlurmWords, TooManyTasksAreNamedAsTheCause) {
  EXPECT_THAT(submit("--tasks 5", "exit 1").err,
              HasSubstr("MaxArraySize is 5, so --tasks can be at most 4, not 5"));
  EXPECT_THAT(submit("--tasks 4", "exit 1").err, Not(HasSubstr("MaxArraySize")));
}

}  // namespace
}  // namespace pagegrind::test
