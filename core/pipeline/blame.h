#pragma once

#include <new>
#include <string_view>

#include "heatwake/core/support/error.h"

namespace heatwake {

/// What a plugin threw, other than InputError and Cancelled, with the plugin's name.
class PluginFailure : public std::runtime_error {
 public:
  PluginFailure(std::string_view culprit, std::string_view cause)
      : std::runtime_error(fmt::format("{} failed: {}", culprit, cause)) {}
};

/// Calls a plugin's function. `culprit` opens the sentence, such as "The step bin of the plugin timing".
template <class Work>
auto blameOnFailure(std::string_view culprit, const Work& work) {
  try {
    return work();
  } catch (const InputError&) {
    throw;
  } catch (const Cancelled&) {
    throw;
  } catch (const PluginFailure&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw PluginFailure(culprit, "there is not enough memory.");
  } catch (const std::exception& error) {
    throw PluginFailure(culprit, error.what());
  } catch (...) {
    throw PluginFailure(culprit, "it gave no reason.");
  }
}

}  // namespace heatwake
