#include "heatwake/io/formats/mat.h"

#include <numeric>

#include <matio.h>

#include "recordings.h"

namespace heatwake::testing {
namespace {

matvar_t* matArray(const char* name, std::vector<std::size_t> sizes, std::vector<std::uint16_t> values) {
  return Mat_VarCreate(name, MAT_C_UINT16, MAT_T_UINT16, static_cast<int>(sizes.size()), sizes.data(),
                       values.data(), 0);
}

matvar_t* matCube(const char* name) { return matArray(name, {18, 21, 5}, cube<std::uint16_t>("txy")); }

matvar_t* matFrame(int frame, const char* name = nullptr) {
  const auto all = cube<std::uint16_t>("txy");
  const auto start = all.begin() + frame * std::ssize(all) / cubeFrames;
  return matArray(name, {18, 21}, {start, start + cubePixels});
}

std::vector<matvar_t*> matFrames() {
  return {matFrame(0), matFrame(1), matFrame(2), matFrame(3), matFrame(4)};
}

matvar_t* matCells(const char* name, std::vector<matvar_t*> items) {
  std::array<std::size_t, 2> sizes = {1, items.size()};
  return Mat_VarCreate(name, MAT_C_CELL, MAT_T_CELL, 2, sizes.data(), items.data(), 0);
}

/// A struct array with one field.
matvar_t* matStructs(const char* name, const char* field, const std::vector<matvar_t*>& items) {
  const std::array<std::size_t, 2> sizes = {1, items.size()};
  const std::array<const char*, 2> fields = {field, nullptr};
  matvar_t* structs = Mat_VarCreateStruct2(name, 2, sizes.data(), fields.data());
  for (std::size_t index = 0; index < items.size(); ++index) {
    Mat_VarSetStructFieldByIndex(structs, 0, index, items[index]);
  }
  return structs;
}

class Mat : public FormatTest, public ::testing::WithParamInterface<std::tuple<mat_ft, matio_compression>> {
 protected:
  void save(const std::vector<matvar_t*>& variables) {
    mat_t* mat = Mat_CreateVer(file.c_str(), nullptr, std::get<mat_ft>(GetParam()));
    for (matvar_t* variable : variables) {
      Mat_VarWrite(mat, variable, std::get<matio_compression>(GetParam()));
      Mat_VarFree(variable);
    }
    Mat_Close(mat);
  }

  SequencePtr open(const heatwake::Setup& setup = {}) { return openMat(file, setup); }
};

const auto plainAndPacked = ::testing::Values(MAT_COMPRESSION_NONE, MAT_COMPRESSION_ZLIB);
INSTANTIATE_TEST_SUITE_P(EveryVersion, Mat,
                         ::testing::Combine(::testing::Values(MAT_FT_MAT5, MAT_FT_MAT73), plainAndPacked));

TEST_P(Mat, FindsTheCubeAmongOtherVariablesWithTimeLast) {
  save({matArray("rate", {1, 1}, {50}), matFrame(0, "cold"), matCube("frames"),
        matArray("t", {1, 2}, {0, 1})});
  EXPECT_TRUE(isMat(file, contentOf(file)));
  expectCube(open());
  EXPECT_EQ(open()->info().details.at("dataset"), "frames");
  expectCube(open(withDataset("cold")), 1);
}

TEST_P(Mat, ReadsTimeFirstOnRequest) {
  const auto timeFirst = [] { return matArray("x", {5, 18, 21}, cube<std::uint16_t>("xyt")); };
  save({timeFirst()});
  expectCube(open(withTime(TimeAxis::first)));
  save({matStructs("s", "x", {timeFirst()})});
  expectCube(open(withTime(TimeAxis::first)));
}

TEST_P(Mat, ReadsANestedGreyVideoWithItsChannelAxis) {
  save({matStructs("s", "video", {matArray(nullptr, {18, 21, 1, 5}, cube<std::uint16_t>("txy"))})});
  expectCube(open());
}

TEST_P(Mat, ReadsCellsAndStructsOfFrames) {
  save({matStructs("shot", "images", {matCells(nullptr, matFrames())})});
  expectCube(open(withDataset("shot.images")));
  save({matStructs("movie", "cdata", matFrames())});
  expectCube(open(withDataset("movie.cdata")));
}

TEST_P(Mat, OrdersNumberedVariablesByNumberAndReportsAGap) {
  save({matFrame(2, "Frame10"), matFrame(0, "Frame8"), matFrame(1, "Frame9"), matFrame(3, "Frame12")});
  expectCube(open(), 4);
  EXPECT_THAT(open()->info().warnings, warnsOf("numbered from 8 to 12"));
}

TEST_P(Mat, LeavesOutEmptyCellsOnlyAtTheEnd) {
  save({matCells("c", {matFrame(0), matFrame(1), matArray(nullptr, {0, 0}, {})})});
  expectCube(open(), 2);
  EXPECT_THAT(open()->info().warnings, warnsOf("empty"));
  save({matCells("c", {matFrame(0), matArray(nullptr, {0, 0}, {}), matFrame(1)})});
  EXPECT_THAT([&] { open(); }, isRefusedWith("differ in size or class (elements 2 and 3 of c)"));
}

TEST_P(Mat, ListsTheCandidatesWhenThereAreSeveral) {
  save({matCube("a"), matCells("runs", {matCube(nullptr), matCube(nullptr)})});
  EXPECT_THAT([&] { open(); }, isRefusedWith("a (18 x 21 x 5), runs{1} (18 x 21 x 5), runs{2} (18 x 21 x 5); "
                                             "choose one with --set input.dataset="));
  EXPECT_THAT([&] { open(withDataset("b")); }, isRefusedWith("no frames named \"b\""));
  expectCube(open(withDataset("runs{2}")));
}

TEST_P(Mat, RefusesColourFilmsAndFilesWithoutFrames) {
  const auto colour = [] { return matArray(nullptr, {18, 21, 3}, cube<std::uint16_t>("txy", 3)); };
  save({matStructs("movie", "cdata", {colour(), colour()})});
  EXPECT_THAT([&] { open(); }, isRefusedWith("colour pictures in movie.cdata"));
  save({matArray("t", {1, 2}, {0, 1})});
  EXPECT_THAT([&] { open(); }, isRefusedWith("holds no image"));
}

TEST_P(Mat, RefusesFramesOfDifferentClasses) {
  std::array<std::size_t, 2> sizes = {18, 21};
  std::vector<float> reals = cube<float>("txy", 1);
  save({matCells("c", {Mat_VarCreate(nullptr, MAT_C_SINGLE, MAT_T_SINGLE, 2, sizes.data(), reals.data(), 0),
                       matFrame(1)})});
  EXPECT_THAT([&] { open(); }, isRefusedWith("differ in size or class (elements 1 and 2 of c)"));
}

using Mat5 = Mat;
INSTANTIATE_TEST_SUITE_P(PlainAndPacked, Mat5,
                         ::testing::Combine(::testing::Values(MAT_FT_MAT5), plainAndPacked));

TEST_P(Mat5, KeepsTheWholeFramesOfACutCubeAndRefusesCutCells) {
  save({matCube("x")});
  cutOff(12);
  expectCube(open(), 4);
  EXPECT_THAT(open()->info().warnings, warnsOf("cut short"));
  save({matCells("c", matFrames())});
  cutOff(12);
  EXPECT_THAT([&] { open(); }, isRefusedWith("damaged or incomplete"));
}

using PackedMat = Mat;
INSTANTIATE_TEST_SUITE_P(Packed, PackedMat, ::testing::Values(std::tuple(MAT_FT_MAT5, MAT_COMPRESSION_ZLIB)));

TEST_P(PackedMat, NoticesAWrongChecksum) {
  for (matvar_t* variable : {matCube("x"), matCells("c", matFrames())}) {
    save({variable});
    spoil(file_size(file) - 1);
    EXPECT_THAT([&] { allOf(*open()); }, isRefusedWith("damaged"));
  }
}

using MatBytes = FormatTest;

TEST_F(MatBytes, ReadsBigEndianDoublesThatAreStoredAsShorts) {
  const std::string values = bytesOf(cube<std::int16_t>("txy"), std::endian::big) + std::string(4, '\0');
  const auto size = static_cast<std::uint32_t>(values.size());
  put(std::string(124, ' ') + std::string("\1\0MI", 4) +
      bytesOf<std::uint32_t>({MAT_T_MATRIX, 56 + size, MAT_T_UINT32, 8, MAT_C_DOUBLE, 0, MAT_T_INT32, 12, 18,
                              21, 5, 0, 1 << 16 | MAT_T_INT8, 'x' << 24, MAT_T_INT16, size - 4},
                             std::endian::big) +
      values);
  EXPECT_TRUE(isMat(file, contentOf(file)));
  expectCube(openMat(file, {}));
}

TEST_F(MatBytes, RefusesAVersion73HeaderWithoutItsBody) {
  put("MATLAB 7.3 MAT-file" + std::string(600, ' '));
  EXPECT_TRUE(isMat(file, contentOf(file)));
  EXPECT_THAT([&] { openMat(file, {}); }, isRefusedWith("damaged or incomplete"));
}

TEST_F(MatBytes, ReadsAMeasuredVideoAsSciPyDoes) {
  const auto measured = outsideData("measured/square-inserts.mat");
  if (!measured) {
    GTEST_SKIP() << "HEATWAKE_TEST_DATA is not set";
  }
  const SequencePtr sequence = openMat(*measured, {});
  EXPECT_EQ(sequence->info().width, 120);
  EXPECT_EQ(sequence->info().frames, 60);
  EXPECT_EQ(frameOf(*sequence, 10)[23 * 120 + 27], 89);
  const std::vector<float> pixels = allOf(*sequence);
  EXPECT_EQ(std::accumulate(pixels.begin(), pixels.end(), 0.0), 42654397);
}

TEST_P(Mat, ResearchIrsDatesGiveTheTimesAcrossMidnight) {
  const std::vector<std::vector<std::uint16_t>> dates = {{2019, 12, 31, 23, 59, 59, 960},
                                                         {2019, 12, 31, 23, 59, 59, 980},
                                                         {2020, 1, 1, 0, 0, 0, 0},
                                                         {2020, 1, 1, 0, 0, 0, 20},
                                                         {2020, 1, 1, 0, 0, 0, 80}};
  std::vector<matvar_t*> variables;
  for (int frame = 0; frame < cubeFrames; ++frame) {
    variables.push_back(matFrame(frame, fmt::format("Frame{}", frame).c_str()));
    variables.push_back(matArray(fmt::format("Frame{}_DateTime", frame).c_str(), {1, 7}, dates[frame]));
  }
  save(variables);
  expectCube(open());
  EXPECT_THAT(open()->info().times,
              ::testing::Pointwise(::testing::DoubleNear(1e-5), {0.0, 0.02, 0.04, 0.06, 0.12}));
  EXPECT_THAT(open()->info().warnings, warnsOf("2 dropped frames"));
}

}  // namespace
}  // namespace heatwake::testing
