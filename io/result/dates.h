#pragma once

#include <chrono>

#include "heatwake/io/result/stored_result.h"

namespace heatwake {

inline constexpr double daysInYear = 365.25;

/// report.date as the user wrote it, or else the day of the analysis.
std::string dateOfInspection(const StoredResult& result);

/// Of a text that begins like "2026-03-02". No other order of day and month is unambiguous.
std::optional<std::chrono::sys_days> dayOf(const std::string& date);

}  // namespace heatwake
