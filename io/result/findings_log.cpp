#include "heatwake/io/result/findings_log.h"

#include <cmath>

#include <fmt/format.h>

#include "heatwake/io/result/limit_reach.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {

std::string spelledLike(const AcceptanceLimit& limit, Quantity quantity, int power) {
  const LengthUnit unit = unitOfLimit(limit);
  const double factor = power == 0 ? 100 : std::pow(unit.perMetre, power);
  return fmt::format("{} {}{}", withSigma(factor * quantity.value, factor * quantity.sigma),
                     power == 0 ? "%" : unit.symbol, power == 2 ? "²" : "");
}

Decision FindingsLog::note(Decision decision, std::string sentence) {
  findings.emplace_back(decision, std::move(sentence));
  return decision;
}

void FindingsLog::soften(std::size_t first, Decision most) {
  for (std::size_t index = first; index < findings.size(); ++index) {
    findings[index].first = std::min(findings[index].first, most);
  }
}

Decision FindingsLog::hold(const std::string& subject, Quantity quantity, const Acceptance::Limit& limit,
                           int sign, int power) {
  if (!limit) {
    return Decision::accept;
  }
  if (std::isnan(quantity.value + quantity.sigma)) {
    return note(Decision::review,
                fmt::format("{} is not known, so it cannot be held against {}.", subject, limit->inWords()));
  }
  const double beyond = sign * (quantity.value - limit->value);
  const std::string stated = fmt::format("{}, {},", subject, spelledLike(*limit, quantity, power));
  if (beyond > guardBand * quantity.sigma) {
    return note(Decision::reject, fmt::format("{} is {} the limit of {}.", stated,
                                              sign > 0 ? "above" : "below", limit->inWords()));
  }
  if (beyond > -guardBand * quantity.sigma) {
    return note(Decision::review,
                fmt::format("{} has the limit of {} within its uncertainty.", stated, limit->inWords()));
  }
  return quantity.mayBeMore ? note(Decision::review, fmt::format("{} may not be all of it; the limit is {}.",
                                                                 stated, limit->inWords()))
                            : Decision::accept;
}

}  // namespace heatwake
