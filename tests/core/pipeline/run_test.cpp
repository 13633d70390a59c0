#include "heatwake/core/pipeline/run.h"

#include <gmock/gmock.h>

namespace heatwake {
namespace {

using ::testing::ElementsAre;

class Running : public ::testing::Test {
 protected:
  Running() {
    const Port stack{"stack"};
    const auto make = [this](const StepContext& context) {
      context.output("stack", Stack(3, 2, {}));
      made = std::get<std::shared_ptr<const Stack>>(context.workspace.products.at("stack"));
      context.progress(0.5);
    };
    const auto measure = [](const StepContext& context) {
      context.findings.set("width", static_cast<double>(context.input<Stack>("stack").width));
      context.output("mask", Mask(1, 1));
    };
    const auto look = [this](const StepContext& context) {
      context.findings.set("earlier", static_cast<double>(context.workspace.history.size()));
      context.findings.set("stacks", made.expired() ? 0.0 : 1.0);
    };
    const auto point = [](const StepContext& context) { context.output("flaws", Indications(1)); };
    const auto idle = [](const StepContext&) {};
    registry.add(
        {.name = "test",
         .version = "3",
         .steps = {{"make",
                    "",
                    {},
                    {stack},
                    {{"gap", "", ParameterType::number, 2.5e-4, Dimension::length}, {.name = "unset"}},
                    make},
                   {"measure", "", {stack}, {{"mask", ProductType::mask}}, {}, measure},
                   {"look", "", {}, {}, {}, look},
                   {"point", "", {}, {{"flaws", ProductType::indications}}, {}, point},
                   {"forget", "", {}, {stack}, {}, idle},
                   {"mistype", "", {}, {{"stack", ProductType::map}}, {}, make},
                   {"decline", "", {}, {{"stack", ProductType::stack, true}}, {}, idle}}});
  }

  Workspace run(const std::vector<std::string>& names, const Workspace& start = {}) const {
    Recipe recipe;
    for (const std::string& name : names) {
      recipe.steps.push_back({.use = name});
    }
    return runPlan(planRecipe(recipe, registry, {.start = start}), {}, registry, options, start);
  }

  Registry registry;
  RunOptions options;
  std::weak_ptr<const Stack> made;
};

TEST_F(Running, RecordsEachStepAsItRan) {
  const auto history = run({"make", "measure", "look"}).history;
  ASSERT_EQ(history.size(), 3);
  EXPECT_EQ(history[0].step + history[0].plugin + history[0].pluginVersion, "maketest3");
  EXPECT_THAT(history[0].arguments, ElementsAre(::testing::Pair("gap", "0.25 mm")));
  EXPECT_EQ(history[1].findings.number("width"), 3);
  EXPECT_EQ(history[2].findings.number("earlier"), 2);
}

TEST_F(Running, FreesAStackAfterItsLastUse) {
  const Workspace workspace = run({"make", "look", "measure", "look"});
  EXPECT_EQ(workspace.history[1].findings.number("stacks"), 1);
  EXPECT_EQ(workspace.history[3].findings.number("stacks"), 0);
  EXPECT_NE(workspace.find<Mask>("mask"), nullptr);
}

TEST_F(Running, ResumesFromAKeptWorkspace) {
  options.keepStacks = true;
  const Workspace resumed = run({"measure"}, run({"make"}));
  ASSERT_EQ(resumed.history.size(), 2);
  EXPECT_EQ(resumed.history[1].findings.number("width"), 3);
}

TEST_F(Running, ReportsProgressAndStopsWhenAsked) {
  std::vector<std::string> reports;
  options.onProgress = [&](std::string_view step, double fraction) {
    reports.push_back(fmt::format("{} {}", step, fraction));
    return step == "make";
  };
  int finished = 0;
  options.afterStep = [&](const Workspace&) { ++finished; };
  EXPECT_THROW(run({"make", "measure"}), Cancelled);
  EXPECT_THAT(reports, ElementsAre("make 0", "make 0.25", "measure 0.5"));
  EXPECT_EQ(finished, 1);
}

TEST_F(Running, HoldsAStepToItsDeclaredOutputs) {
  EXPECT_THROW(run({"forget"}), std::logic_error);
  EXPECT_THROW(run({"mistype"}), std::logic_error);
  EXPECT_EQ(run({"decline"}).history.size(), 1);
  EXPECT_THROW(run({"decline", "measure"}), InputError);
}

TEST_F(Running, NamesAStepThatGivesAnIndicationNoOutline) {
  EXPECT_THAT([&] { run({"point"}); }, ::testing::ThrowsMessage<std::logic_error>(::testing::HasSubstr(
                                           "point of the plugin test gave an indication without")));
}

}  // namespace
}  // namespace heatwake
