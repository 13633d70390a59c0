// strace ends the program, or fails a call, at each of its calls that change a file.

#include <algorithm>
#include <functional>
#include <map>

#include <fmt/core.h>

#include "program.h"

namespace heatwake::testing {
namespace {

using ::testing::AnyOf;
using ::testing::HasSubstr;

class Interruptions : public Program {
 protected:
  using Content = std::map<std::string, std::string>;

  void SetUp() override {
    pluginPath.clear();
    launcher = {"strace", "-o", "/dev/null"};
    // LeakSanitizer, which traces the program itself, fails here too.
    if (run({"--version"}).status != 0) {
      GTEST_SKIP() << "strace cannot trace a program here";
    }
    launcher.clear();
  }

  /// Without the date, and the drafts.
  Content contentIn(const std::string& name) const {
    Content files;
    for (const auto& entry : std::filesystem::directory_iterator(folder / name)) {
      if (const std::string file = entry.path().filename(); !file.starts_with('.')) {
        files[file] = file == "result.json" ? resultIn(name)["maps"].dump() : contentOf(entry);
      }
    }
    return files;
  }

  /// Each time, the folder "out" holds the earlier result at first. Returns how many runs were disturbed.
  int atEachCall(const std::vector<std::string>& calls, const std::string& fault,
                 const std::function<void(const Outcome&)>& check) {
    int disturbed = 0;
    for (const std::string& call : calls) {
      for (int count = 1;; ++count, ++disturbed) {
        remove_all(folder / "out");
        copy(folder / "earlier", folder / "out");
        launcher = {"strace",
                    "-o",
                    folder / "trace",
                    "-e",
                    "trace=" + call,
                    "-e",
                    fmt::format("inject={}:{}:when={}", call, fault, count)};
        const Outcome outcome = analyse("out", 1);
        if (std::ranges::count(contentOf(folder / "trace"), '\n') <= count && outcome.status == 0) {
          break;
        }
        SCOPED_TRACE(fmt::format("{} {}: {}", call, count, outcome.err));
        check(outcome);
      }
    }
    launcher.clear();
    return disturbed;
  }

  Outcome analyse(const std::string& out, int degree) const {
    return run({"run", "tsr", shot, "--setup", setup, "--out", out, "--no-report", "--threads", "1", "--set",
                fmt::format("tsr.degree={}", degree)});
  }

  void makeBothResults() {
    ASSERT_EQ(analyse("earlier", 2).status, 0);
    ASSERT_EQ(analyse("later", 1).status, 0);
    earlier = contentIn("earlier");
    later = contentIn("later");
    ASSERT_TRUE(earlier != later);
  }

  bool hasDrafts() const {
    return std::any_of(std::filesystem::directory_iterator(folder.path()), {},
                       [](const auto& entry) { return entry.path().filename().string().starts_with('.'); });
  }

  Content earlier;
  Content later;
};

TEST_F(Interruptions, ASignalLeavesTheOldResultOrTheNew) {
  makeBothResults();
  const auto check = [&](const Outcome&) {
    EXPECT_TRUE(contentIn("out") == earlier || contentIn("out") == later);
  };
  EXPECT_GT(atEachCall({"?mkdir,mkdirat", "fsync", "renameat2"}, "signal=INT", check), 5);
  EXPECT_FALSE(hasDrafts());
  EXPECT_GT(atEachCall({"write", "fsync", "?rename,?renameat", "renameat2", "?unlink,unlinkat"},
                       "signal=KILL", check),
            20);
}

TEST_F(Interruptions, AFullDiskIsNamedAndLeavesTheOldResultOrTheNew) {
  makeBothResults();
  const auto check = [&](const Outcome& outcome) {
    EXPECT_TRUE(contentIn("out") == later || (outcome.status != 0 && contentIn("out") == earlier));
    if (outcome.status != 0) {
      EXPECT_THAT(outcome.err, AnyOf(HasSubstr("No space left"), HasSubstr("disk has room")));
    }
    EXPECT_FALSE(hasDrafts());
  };
  EXPECT_GT(atEachCall({"?mkdir,mkdirat", "write,writev", "fsync"}, "error=ENOSPC", check), 15);
}

TEST_F(Interruptions, TheNextRunClearsAwayAnUnfinishedDraft) {
  launcher = {"strace", "-o", "/dev/null", "-e", "inject=write:signal=KILL:when=2"};
  EXPECT_NE(analyse("out", 1).status, 0);
  ASSERT_TRUE(hasDrafts());
  launcher.clear();
  EXPECT_EQ(analyse("out", 1).status, 0);
  EXPECT_FALSE(hasDrafts());
}

TEST_F(Interruptions, AConversionIsOnTheDiskBeforeItGetsItsNameAndLeavesNoDraft) {
  launcher = {"strace", "-o", "/dev/null", "-e", "inject=write:signal=KILL:when=2"};
  EXPECT_NE(run({"convert", shot, "copy.nrrd"}).status, 0);
  ASSERT_TRUE(hasDrafts());
  launcher = {"strace", "-y", "-o", folder / "trace", "-e", "trace=fsync,?rename,renameat,renameat2"};
  EXPECT_EQ(run({"convert", shot, "copy.nrrd"}).status, 0);
  EXPECT_FALSE(hasDrafts());
  EXPECT_THAT(contentOf(folder / "trace"),
              ::testing::ContainsRegex("fsync\\([^\n]*copy.nrrd.*rename[^\n]*copy.nrrd.*fsync"));
}

}  // namespace
}  // namespace heatwake::testing
