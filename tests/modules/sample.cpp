#include <chrono>
#include <cstdlib>
#include <fstream>
#include <thread>

#include "heatwake/core/pipeline/plugin.h"

namespace heatwake {
namespace {

/// Says that it has begun, and works until it is cancelled, for at most a minute.
void linger(const StepContext& context) {
  std::ofstream("lingering").put('\n');
  for (int tick = 0; tick < 6000; ++tick) {
    context.progress(tick / 6000.0);
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

void note(const StepContext& context) {
  context.warn(fmt::format("The gap is {} m.", context.argument<double>("gap")));
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = {.name = "sample", .version = "2.5"};
  plugin.readers = {{.name = "touchy",
                     .recognises =
                         [](const auto&, std::string_view head) {
                           return head.starts_with("touchy") ? throw head.size() : false;
                         },
                     .open = [](const auto&, const auto&) { return nullptr; }}};
  plugin.steps = {
      {.name = "note",
       .summary = "Warns of a gap.",
       .parameters = {{"gap", "How wide it is.", ParameterType::number, 1e-3, Dimension::length, 0}},
       .run = note},
      {.name = "linger", .run = linger},
      {.name = "crash", .run = [](const StepContext&) { std::abort(); }},
      {.name = "fail", .run = [](const StepContext&) { throw std::runtime_error("It broke."); }}};
}
