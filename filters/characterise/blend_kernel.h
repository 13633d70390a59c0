#pragma once

#include <vector>

namespace heatwake {

/// A sparse matrix by rows: each output is a weighted sum of some inputs.
struct Blends {
  std::vector<int> ends;  ///< of each output's terms
  std::vector<int> inputs;
  std::vector<float> shares;

  void add(int input, float share) {
    inputs.push_back(input);
    shares.push_back(share);
  }
  void finishOutput() { ends.push_back(static_cast<int>(inputs.size())); }
};

inline constexpr int blendGrain = 12;

/// Inputs and outputs each hold `length` numbers, which must be a multiple of `blendGrain`.
void blend(const Blends& blends, const float* from, float* to, int length);

}  // namespace heatwake
