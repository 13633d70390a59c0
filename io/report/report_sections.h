#pragma once

#include "heatwake/io/report/report_style.h"
#include "heatwake/io/result/stored_result.h"

// Each adds one part of a report, or nothing if the result has nothing for it.

namespace heatwake {

/// "flaw-3"
std::string anchorOfFlaw(int id);

void addFlawSections(Document& document, const StoredResult& result, const Indications& onPart,
                     const ReportStyle& style);
/// A close-up and a few sentences for each flaw that counts.
void addFlawEntries(Document& document, const StoredResult& result, const Indications& onPart,
                    LengthUnit unit);

/// Whether it has an entry: it is no surface mark by a person's word, and not surely too small to count.
bool countsInReport(const Indication& onPart, const StoredResult& result);

/// The columns that a customer reads, with what a person did to each.
DefectTable summaryTable(const Indications& onPart, const StoredResult& result, LengthUnit unit);

/// "Diameter 12.0 ± 0.2 mm. Depth ..."
std::string flawInWords(const Indication& onPart, const StoredResult& result, LengthUnit unit);

/// Of a merged result: where each view lies, and what none judged.
void addOverviewOfViews(Document& document, const StoredResult& result, LengthUnit unit);

/// The histogram, and the area out of tolerance.
void addThicknessSection(Document& document, const StoredResult& result, LengthUnit unit);

/// What the shot could not see.
void addLimitsSection(Document& document, const StoredResult& result, LengthUnit unit);

/// The same in brief, and without advice.
void addCoverageSection(Document& document, const StoredResult& result, LengthUnit unit);

/// The shop's equipment, the check of its standard, and what identifies the recording.
void addEquipmentSection(Document& document, const StoredResult& result, LengthUnit unit);

void addTraceabilitySection(Document& document, const StoredResult& result, LengthUnit unit);

/// With the unit.
std::string spelledLength(double length, LengthUnit unit, int digits = 3);

}  // namespace heatwake
