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
  EXPECT_EQ(run({"compare", "first", "first-repeat", "--out", "first"}).status, 2);
}

TEST_F(Results, ARepeatNoticesAnotherRecordingAndAnotherNumber) {
  ASSERT_EQ(run({"run", recipeFor("size"), shot, "--setup", setup, "--no-report", "--out", "first"}).status,
            0);

  const Outcome other = run({"repeat", "first", folder.write("other.tif", contentOf(shot) + " ")});
  EXPECT_EQ(other.status, 2);
  EXPECT_THAT(other.err, HasSubstr("SHA-256 differs"));

  json result = resultIn("first");
  result["defects"][0]["diameter_mm"] = 1;
  folder.write("first/result.json", result.dump());
  const Outcome changed = run({"repeat", "first", shot, "--no-report"});
  EXPECT_EQ(changed.status, 1);
  EXPECT_THAT(changed.err, HasSubstr("differs from first in defects"));
}

TEST_F(Results, TheSchemaTakesOtherResultsAndRefusesAFaultyOne) {
  validate(HEATWAKE_TESTS_FOLDER "/io/result/result_version_1.json");
  ASSERT_EQ(run({"run", "ppt", shot, "--setup", setup, "--no-report", "--out", "phases"}).status, 0);
  validate(folder / "phases/result.json");
  json faulty = resultIn("phases");
  faulty["outcome"] = "fine";
  EXPECT_THROW(validate(folder.write("faulty.json", faulty.dump())), std::runtime_error);
}

}  // namespace
}  // namespace heatwake::testing
