#include "heatwake/io/result/dates.h"

#include <iomanip>
#include <sstream>

namespace heatwake {

std::string dateOfInspection(const StoredResult& result) {
  const auto date = result.job.setup.given.find("report.date");
  return date == result.job.setup.given.end() ? result.created : date->second;
}

std::optional<std::chrono::sys_days> dayOf(const std::string& date) {
  std::tm parts{};
  if (date.size() < 10 || date.find('-') != 4 ||
      !(std::istringstream(date) >> std::get_time(&parts, "%Y-%m-%d"))) {
    return std::nullopt;
  }
  const auto day = std::chrono::year(1900 + parts.tm_year) / (parts.tm_mon + 1) / parts.tm_mday;
  return day.ok() ? std::optional(std::chrono::sys_days(day)) : std::nullopt;
}

}  // namespace heatwake
