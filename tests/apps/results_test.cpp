#include <fmt/format.h>

#include "program.h"
#include "support/tool.h"

namespace heatwake::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;

/// So that a field that the schema does not describe is an error.
json closed(json schema) {
  if (schema.is_object()) {
    for (json& member : schema) {
      member = closed(member);
    }
    if (schema.contains("properties")) {
      schema["additionalProperties"] = false;
    }
  }
  return schema;
}

class Results : public Program {
 protected:
  /// Inspects a part of the demo, with two of its flaws.
  void inspectInto(const std::string& name, std::vector<std::string> words = {}) const {
    words.insert(words.begin(), {"inspect", shot, "--setup", setup, "--out", name, "--set",
                                 "area.region=[[0, 0], [64, 127]]"});
    const Outcome outcome = run(words);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
  }

  void validate(const std::filesystem::path& result) const {
    const json schema = closed(json::parse(contentOf(shareFolder() / "result.schema.json")));
    outputOf(
        {"/usr/bin/python3", "-m", "jsonschema", "-i", result, folder.write("schema.json", schema.dump())});
  }
};

TEST_F(Results, AreTraceableRepeatableAndHeldToTheSchema) {
  inspectInto("first", {"--set", "acceptance.max_diameter=5mm", "--threads", "2", "--units", "in"});
  const json result = resultIn("first");
  EXPECT_EQ(result["verdict"]["decision"], "reject");
  const std::string digest = outputOf({"sha256sum", shot}).substr(0, 64);
  EXPECT_EQ(result["provenance"]["input"]["sha256"], digest);
  EXPECT_THAT(outputOf({"pdftotext", folder / "first/report.pdf", "-"}), HasSubstr(digest));
  validate(folder / "first/result.json");

  const std::string page = contentOf(folder / "first/report.html");
  ASSERT_EQ(run({"report", "first"}).status, 0);
  EXPECT_TRUE(contentOf(folder / "first/report.html") == page);
  EXPECT_EQ(resultIn("first")["defects"], result["defects"]);

  EXPECT_THAT(run({"repeat", "first"}).err, HasSubstr("name the recording"));
  const Outcome repeated = run({"repeat", "first", shot, "--threads", "1"});
  EXPECT_EQ(repeated.status, 0) << repeated.err;
  EXPECT_EQ(resultIn("first-repeat")["defects"], result["defects"]);
  EXPECT_EQ(contentOf(folder / "first-repeat/figures/depth.svg"),
            contentOf(folder / "first/figures/depth.svg"));

  const Outcome compared = run({"compare", "first", "first-repeat"});
  EXPECT_THAT(compared.out, HasSubstr("No change beyond the uncertainty"));
  EXPECT_TRUE(exists(folder / "first-repeat-comparison/comparison.pdf"));
  folder.write("first-repeat-comparison/comparison.pdf", "annotated");
  EXPECT_THAT(run({"compare", "first", "first-repeat"}).err, HasSubstr("comparison.kept-1.pdf"));
  EXPECT_EQ(contentOf(folder / "first-repeat-comparison/comparison.kept-1.pdf"), "annotated");
  EXPECT_FALSE(exists(folder / "first-repeat-comparison/comparison.kept-1.html"));
  EXPECT_EQ(run({"compare", "first", "first-repeat", "--out", "first"}).status, 2);
}

TEST_F(Results, ARepeatNoticesAnotherRecordingAndAnotherNumber) {
  ASSERT_EQ(run({"run", recipeFor("size"), shot, "--setup", setup, "--no-report", "--out", "first"}).status,
            0);

  const Outcome other = run({"repeat", "first", folder.write("other.tif", contentOf(shot) + " ")});
  EXPECT_EQ(other.status, 2);
  EXPECT_THAT(other.err, HasSubstr("SHA-256 differs"));

  json otherNumber = resultIn("first");
  json shorterList = otherNumber;
  otherNumber["defects"][0]["diameter_mm"] = 1;
  json& outline = shorterList["defects"][0]["outline_px"];
  outline.erase(outline.size() - 1);
  for (const json& result : {otherNumber, shorterList}) {
    folder.write("first/result.json", result.dump());
    const Outcome changed = run({"repeat", "first", shot, "--no-report"});
    EXPECT_EQ(changed.status, 1);
    EXPECT_THAT(changed.err, HasSubstr("differs from first in defects"));
  }
}

TEST_F(Results, TheDigestCoversDataThatAHeaderPointsTo) {
  ASSERT_EQ(run({"convert", shot, "whole.nrrd", "--setup", setup}).status, 0);
  const std::string whole = contentOf(folder / "whole.nrrd");
  const std::size_t end = whole.find("\n\n") + 1;
  const std::string header = whole.substr(0, end) + "data file: parted.raw\n";
  folder.write("parted.nhdr", header);
  folder.write("parted.raw", whole.substr(end + 1));
  ASSERT_EQ(run({"run", recipeFor("size"), "parted.nhdr", "--no-report", "--out", "parted"}).status, 0);
  EXPECT_EQ(resultIn("parted")["provenance"]["input"]["sha256"],
            outputOf({"sha256sum", folder.write("both", header + whole.substr(end + 1))}).substr(0, 64));

  // A result that knows only the header is still repeated.
  json result = resultIn("parted");
  result["provenance"]["input"]["sha256"] = outputOf({"sha256sum", folder / "parted.nhdr"}).substr(0, 64);
  folder.write("parted/result.json", result.dump());
  EXPECT_EQ(run({"repeat", "parted", "--no-report"}).status, 0);
}

TEST_F(Results, TheDigestCoversTheDataOfEachFrameInAFolder) {
  create_directory(folder / "frames");
  std::string headers;
  std::string all;
  for (int frame = 0; frame < 3; ++frame) {
    const std::string header = fmt::format(
        "ObjectType = Image\nNDims = 2\nDimSize = 4 3\nElementType = MET_UCHAR\nElementDataFile = f{}.raw\n",
        frame);
    const std::string data(12, static_cast<char>('a' + frame));
    folder.write(fmt::format("frames/f{}.mhd", frame), header);
    folder.write(fmt::format("frames/f{}.raw", frame), data);
    headers += header;
    all += header + data;
  }
  const auto digestOf = [&](const std::string& bytes) {
    return outputOf({"sha256sum", folder.write("bytes", bytes)}).substr(0, 64);
  };
  folder.write("open.toml",
               "version = 1\n[[steps]]\nuse = 'import'\n[[steps]]\nuse = 'output'\nchecksum = 'always'\n");
  ASSERT_EQ(run({"run", "open.toml", "frames", "--no-report", "--out", "opened"}).status, 0);
  json result = resultIn("opened");
  EXPECT_EQ(result["provenance"]["input"]["sha256"], digestOf(all));

  result["provenance"]["input"]["sha256"] = digestOf(headers);
  folder.write("opened/result.json", result.dump());
  EXPECT_EQ(run({"repeat", "opened", "--no-report"}).status, 0);
}

TEST_F(Results, TheSchemaTakesOtherResultsAndRefusesAFaultyOne) {
  validate(HEATWAKE_TESTS_FOLDER "/io/result/result_version_1.json");
  ASSERT_EQ(run({"run", "ppt", shot, "--setup", setup, "--no-report", "--out", "phases"}).status, 0);
  validate(folder / "phases/result.json");
  json faulty = resultIn("phases");
  faulty["outcome"] = "fine";
  EXPECT_THROW(validate(folder.write("faulty.json", faulty.dump())), std::runtime_error);
}

TEST_F(Results, StructureAndLevelsAreStoredAndReadBackForTheReport) {
  ASSERT_EQ(run({"simulate", "stiffened-panel", "panel.tif"}).status, 0);
  const Outcome outcome =
      run({"inspect", "panel.tif", "--setup", "panel.toml", "--out", "panel", "--no-report"});
  EXPECT_THAT(outcome.out, HasSubstr("Taken as structure: 1 stringer and 3 fasteners."));
  validate(folder / "panel/result.json");
  json result = resultIn("panel");
  std::erase_if(result["defects"].get_ref<json::array_t&>(),
                [](const json& own) { return own["depth_mm"].is_null(); });
  EXPECT_EQ(result["structure"].size(), 4);
  ASSERT_EQ(result["defects"].size(), 2);
  ASSERT_EQ(result["defects"][0]["levels"].size(), 2);
  EXPECT_NEAR(result["defects"][0]["levels"][1]["depth_mm"], 0.8, 0.04);
  EXPECT_THAT(result["defects"][1]["flags"], ::testing::Contains("at-bond-line"));
  ASSERT_EQ(run({"report", "panel", "--template", "full"}).status, 0);
  const std::string page = contentOf(folder / "panel/report.html");
  EXPECT_THAT(page, HasSubstr("3 fasteners"));
  EXPECT_THAT(page, HasSubstr("shallower level hides"));
}

}  // namespace
}  // namespace heatwake::testing
