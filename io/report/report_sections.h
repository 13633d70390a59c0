#pragma once

#include "heatwake/io/report/report_style.h"
#include "heatwake/io/result/stored_result.h"

// Each adds one part of a report, or nothing if the result has nothing for it.

namespace heatwake {

/// "flaw-3"
std::string anchorOfFlaw(int id);

void addFlawSections(Document& document, const StoredResult& result, const Indications& onPart,
                     const ReportStyle& style);
/// Of a merged result: where each view lies, and what none judged.
void addOverviewOfViews(Document& document, const StoredResult& result, LengthUnit unit);

/// The histogram, and the area out of tolerance.
void addThicknessSection(Document& document, const StoredResult& result, LengthUnit unit);

/// What the shot could not see.
void addLimitsSection(Document& document, const StoredResult& result, LengthUnit unit);

void addTraceabilitySection(Document& document, const StoredResult& result, LengthUnit unit);

/// With the unit.
std::string spelledLength(double length, LengthUnit unit, int digits = 3);

}  // namespace heatwake
