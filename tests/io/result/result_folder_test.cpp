#include "heatwake/io/result/result_folder.h"

#include <gmock/gmock.h>

#include "heatwake/io/output/write_result.h"
#include "io/result/sample_workspace.h"
#include "support/scratch_folder.h"

namespace heatwake::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;

std::vector<std::string> listing(const fs::path& folder) {
  std::vector<std::string> names;
  for (const auto& entry : fs::directory_iterator(folder)) {
    names.push_back(entry.path().filename());
  }
  return names;
}

ResultExtras withDocument(const std::string& name) {
  return {[=](const fs::path& /*draft*/) { return Documents{{name, "text"}}; }};
}

void expectRefusal(const fs::path& folder, const std::string& cause) {
  EXPECT_THAT([&] { checkResultFolder(folder); }, ::testing::ThrowsMessage<InputError>(HasSubstr(cause)));
  EXPECT_THROW(writeResult(sampleWorkspace(), sampleJob(folder)), InputError);
}

TEST(ResultFolder, IsMadeWithItsParents) {
  const ScratchFolder scratch;
  checkResultFolder(scratch / "a/b/");
  EXPECT_THAT(listing(scratch.path()), IsEmpty());
  writeResult(sampleWorkspace(), sampleJob(scratch / "a/b/"));
  EXPECT_THAT(listing(scratch / "a"), ElementsAre("b"));
  EXPECT_THAT(listing(scratch / "a/b"), UnorderedElementsAre("result.json", "defects.csv", "depth.tif",
                                                             "inspected.tif", "peak_contrast.tif"));
}

TEST(ResultFolder, IsNeverWrittenOverSomethingElse) {
  const ScratchFolder scratch;
  const fs::path file = scratch.write("thesis.txt", "mine");
  fs::create_symlink("nowhere", scratch / "link");
  expectRefusal(scratch.path(), "neither empty nor a heatwake result");
  expectRefusal(scratch / "missing/..", "neither empty nor a heatwake result");
  expectRefusal(file, "is a file");
  expectRefusal(file / "below", "thesis.txt' is a file");
  expectRefusal(scratch / "link", "leads nowhere");
  expectRefusal(scratch / std::string(300, 'x'), "too long");
  expectRefusal("", "no name");
  for (const char* foreign : {R"({"format": "other"})", "[1]", "{", ""}) {
    scratch.write("result.json", foreign);
    expectRefusal(scratch.path(), "neither empty nor a heatwake result");
  }
  EXPECT_THAT(listing(scratch.path()), UnorderedElementsAre("thesis.txt", "link", "result.json"));
}

TEST(ResultFolder, IsWrittenThroughALink) {
  const ScratchFolder scratch;
  fs::create_directory(scratch / "real");
  fs::create_directory_symlink("real", scratch / "link");
  writeResult(sampleWorkspace(), sampleJob(scratch / "link"));
  writeResult(Workspace(), sampleJob(scratch / "link/"));
  EXPECT_TRUE(fs::is_symlink(scratch / "link"));
  EXPECT_THAT(listing(scratch / "real"), UnorderedElementsAre("result.json", "defects.csv"));
}

TEST(ResultFolder, DoesNotAppearWhenCancelled) {
  const ScratchFolder scratch;
  const Progress cancel([](double fraction) { return fraction < 1; });
  EXPECT_THROW(writeResult(sampleWorkspace(), sampleJob(scratch / "out"), {}, cancel), Cancelled);
  EXPECT_THAT(listing(scratch.path()), IsEmpty());
}

/// From outside, the folder is swapped as a whole; as the working folder, it is filled file by file.
class EarlierResult : public ::testing::TestWithParam<bool> {
 protected:
  void SetUp() override {
    fs::create_directory(out);
    if (GetParam()) {
      fs::current_path(out);
    }
    writeResult(sampleWorkspace(), job, withDocument("report.html"));
  }

  void TearDown() override {
    EXPECT_THAT(listing(scratch.path()), ElementsAre("out"));
    EXPECT_TRUE(fs::exists(job.resultFolder / "result.json"));
    fs::current_path(workingFolder);
  }

  fs::path workingFolder = fs::current_path();
  ScratchFolder scratch;
  fs::path out = scratch / "out";
  Job job = sampleJob(GetParam() ? "." : out);
};

TEST_P(EarlierResult, LeavesNoStaleFilesAndKeepsItsPermissions) {
  fs::permissions(out, fs::perms::owner_all);
  EXPECT_THAT(writeResult(Workspace(), job), IsEmpty());
  EXPECT_THAT(listing(out), UnorderedElementsAre("result.json", "defects.csv"));
  EXPECT_THAT(contentOf(out / "result.json"), HasSubstr("not-inspected"));
  EXPECT_EQ(fs::status(out).permissions(), fs::perms::owner_all);
}

TEST_P(EarlierResult, SurvivesAFailedRun) {
  const std::string before = contentOf(out / "result.json");
  EXPECT_THROW(writeResult(Workspace(), job, withDocument("no/such/folder")), InputError);
  EXPECT_EQ(contentOf(out / "result.json"), before);
  EXPECT_EQ(listing(out).size(), 6);
}

TEST_P(EarlierResult, KeepsWhatAUserPutThere) {
  fs::create_directory(out / "photos");
  scratch.write("out/photos/front.jpg", "photo");
  job.input = scratch.write("out/shot.tif", "frames");
  EXPECT_THAT(writeResult(Workspace(), job), IsEmpty());
  EXPECT_EQ(contentOf(out / "photos/front.jpg"), "photo");
  EXPECT_EQ(contentOf(out / "shot.tif"), "frames");
}

TEST_P(EarlierResult, KeepsAnEditedFileUnderAnotherName) {
  scratch.write("out/defects.csv", "my remarks");
  scratch.write("out/defects.kept-1.csv", "older remarks");
  EXPECT_THAT(writeResult(sampleWorkspace(), job), ElementsAre(HasSubstr("'defects.kept-2.csv'")));
  EXPECT_EQ(contentOf(out / "defects.kept-1.csv"), "older remarks");
  EXPECT_EQ(contentOf(out / "defects.kept-2.csv"), "my remarks");
  EXPECT_THAT(contentOf(out / "defects.csv"), HasSubstr("disbond"));
}

TEST_P(EarlierResult, DropsItsOwnFiguresAndKeepsAUsers) {
  writeResult(Workspace(), job, withDocument("figures/stale.svg"));
  EXPECT_THAT(writeResult(Workspace(), job, withDocument("figures/fresh.svg")), IsEmpty());
  EXPECT_THAT(listing(out / "figures"), ElementsAre("fresh.svg"));
  scratch.write("out/figures/mine.svg", "drawn over");
  EXPECT_THAT(writeResult(Workspace(), job, withDocument("figures/fresh.svg")),
              ElementsAre(HasSubstr("figures.kept-1")));
  EXPECT_EQ(contentOf(out / "figures.kept-1/mine.svg"), "drawn over");
}

TEST_P(EarlierResult, KeepsItsOwnFileIfThatIsTheInput) {
  job.input = out / "depth.tif";
  writeResult(Workspace(), job);
  EXPECT_THAT(listing(out), UnorderedElementsAre("result.json", "defects.csv", "depth.tif"));
}

INSTANTIATE_TEST_SUITE_P(ResultFolder, EarlierResult, ::testing::Bool(),
                         [](const auto& test) { return test.param ? "FromWithin" : "FromOutside"; });

}  // namespace
}  // namespace heatwake::testing
