// Writes the validation page into the folder that its argument names.

#include <iostream>

#include "page.h"

int main(int count, char** arguments) {
  using namespace heatwake::validation;
  if (count != 2) {
    std::cerr << "Usage: validate FOLDER\n";
    return 2;
  }
  try {
    Page page(arguments[1]);
    page.paragraph(R"(# Validation

`./dev validate` writes this page and its charts from `tests/validation`. It computes each of our numbers and each
verdict; the papers' numbers are quoted.

**All of our results here are simulated.** The shots come from heatwake's own [finite-volume solvers](simulation.md),
which share only the layered medium with the [model fit](model-fit.md), but are the model in `rajic-cavity` and trained
the perceptron. [figures.md](../reference/figures.md) has shots from other solvers. Unless it says otherwise, a shot has 20 kJ/m2,
200 frames a second, 0.5 mm pixels, 0.6 px of blur, 25 mK of noise and 1 % of scatter in gain. ± is one stated sigma.)");
    for (const auto add :
         {addSainteysTrends, addSainteysTable, addRajicsPlate, addCernuschisHoles, addAdverseShots}) {
      add(page);
    }
    page.save();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
