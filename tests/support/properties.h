#pragma once

#include <cstdlib>
#include <sstream>

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace heatwake::testing {

/// Evenly from the range, without its upper end. For use within a property.
inline double drawBetween(double least, double most) {
  constexpr int steps = 1 << 20;
  return least + (most - least) * *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, steps)) / steps;
}

/// Has RapidCheck try the property: so often and from a fixed seed, or as RC_PARAMS says.
template <class Property>
void holdsInTrials(int trials, Property property) {
  rc::detail::TestParams settings = rc::detail::configuration().testParams;
  if (std::getenv("RC_PARAMS") == nullptr) {
    settings.seed = 1;
    settings.maxSuccess = trials;
    settings.disableShrinking = true;
  }
  const auto result = rc::detail::checkTestable(std::move(property), rc::detail::TestMetadata(), settings);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << message.str();
}

}  // namespace heatwake::testing
