#include "heatwake/io/formats/hdf5.h"

#include <cmath>
#include <numeric>

#include "heatwake/io/formats/hdf5/library.h"
#include "recordings.h"

namespace heatwake::testing {
namespace {

struct Hdf5Dataset {
  const char* path;
  std::vector<hsize_t> shape;
  std::vector<double> values;  ///< fewer than the shape takes leave the end of the first axis unwritten
  const char* unit = nullptr;
  hid_t type = H5T_STD_U16LE;
  std::vector<hsize_t> chunk;  ///< compressed if given
  std::map<std::string, double> attributes;
};

Hdf5Dataset hdf5Cube(const char* path) { return {path, {5, 18, 21}, cube<double>()}; }
Hdf5Dataset hdf5CubeTimeLast(const char* path) { return {path, {18, 21, 5}, cube<double>("yxt")}; }

Hdf5Dataset hdf5Vector(const char* path, const std::vector<double>& values, const char* unit) {
  return {path, {values.size()}, values, unit, H5T_IEEE_F64LE};
}

class Hdf5 : public FormatTest {
 protected:
  void save(const std::vector<Hdf5Dataset>& datasets, hsize_t userBlock = 0) {
    const Hdf5Id creation(H5Pcreate(H5P_FILE_CREATE));
    H5Pset_userblock(creation, userBlock);
    const Hdf5Id root(H5Fcreate(file.c_str(), H5F_ACC_TRUNC, creation, H5P_DEFAULT));
    for (const Hdf5Dataset& dataset : datasets) {
      add(root, dataset);
    }
  }

  static void add(hid_t root, const Hdf5Dataset& item) {
    const int rank = static_cast<int>(item.shape.size());
    const Hdf5Id links(H5Pcreate(H5P_LINK_CREATE));
    H5Pset_create_intermediate_group(links, 1);
    const Hdf5Id storage(H5Pcreate(H5P_DATASET_CREATE));
    if (!item.chunk.empty()) {
      H5Pset_chunk(storage, rank, item.chunk.data());
      H5Pset_deflate(storage, 1);
    }
    const Hdf5Id space(H5Screate_simple(rank, item.shape.data(), nullptr));
    const Hdf5Id dataset(H5Dcreate2(root, item.path, item.type, space, links, storage, H5P_DEFAULT));
    if (!item.values.empty()) {
      std::vector<hsize_t> filled = item.shape;
      filled[0] = filled[0] * item.values.size() / H5Sget_simple_extent_npoints(space);
      H5Sselect_hyperslab(space, H5S_SELECT_SET, std::vector<hsize_t>(rank).data(), nullptr, filled.data(),
                          nullptr);
      H5Dwrite(dataset, H5T_NATIVE_DOUBLE, space, space, H5P_DEFAULT, item.values.data());
    }
    const auto set = [&](const char* name, hid_t type, const void* value) {
      H5Awrite(
          Hdf5Id(H5Acreate2(dataset, name, type, Hdf5Id(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT)),
          type, value);
    };
    if (item.unit != nullptr) {
      const Hdf5Id text(H5Tcopy(H5T_C_S1));
      H5Tset_size(text, std::string_view(item.unit).size());
      set("units", text, item.unit);
    }
    for (const auto& attribute : item.attributes) {
      set(attribute.first.c_str(), H5T_NATIVE_DOUBLE, &attribute.second);
    }
  }

  SequencePtr open(const heatwake::Setup& setup = {}) { return openHdf5(file, setup); }
};

TEST_F(Hdf5, ReadsPlainAndChunkedDataWithTimeAtEitherEnd) {
  for (const hid_t type : {H5T_STD_U16LE, H5T_STD_I16BE, H5T_STD_I64LE, H5T_IEEE_F32BE}) {
    for (const auto& chunk : std::vector<std::vector<hsize_t>>{{}, {4, 5, 2}, {1, 18, 1}}) {
      for (const TimeAxis time : {TimeAxis::first, TimeAxis::last}) {
        Hdf5Dataset dataset = time == TimeAxis::first ? hdf5Cube("a/b") : hdf5CubeTimeLast("a/b");
        dataset.type = type;
        dataset.chunk = chunk;
        save({dataset}, 512);
        EXPECT_TRUE(isHdf5(file, contentOf(file)));
        expectCube(open(withTime(time)));
        EXPECT_TRUE(open(withTime(time))->info().warnings.empty());
      }
    }
  }
}

TEST_F(Hdf5, SaysWhenItHadToAssumeTheTimeAxis) {
  save({hdf5Cube("x")});
  expectCube(open());
  EXPECT_THAT(open()->info().warnings, warnsOf("--set input.time_axis"));
  EXPECT_EQ(open()->info().dimension, Dimension::counts);
}

TEST_F(Hdf5, FindsTheTimeAxisAndTheTimesFromATimeVector) {
  for (const Hdf5Dataset& times :
       {hdf5Vector("meta/stamps", {500, 750, 1000, 1500, 2500}, "ms"),
        hdf5Vector("times_ms", {0, 250, 500, 1000, 2000}, nullptr),
        hdf5Vector("v", {0, 0.25, 0.5, 1, 2}, R"({"name": "second", "symbol": "s"})")}) {
    save({hdf5CubeTimeLast("data/x"), times, hdf5Vector("power", {0, 1, 1, 0, 0}, "W")});
    expectCube(open());
    EXPECT_THAT(open()->info().times, ::testing::ElementsAre(0, 0.25, 0.5, 1, 2));
    EXPECT_TRUE(open()->info().warnings.empty());
  }
}

TEST_F(Hdf5, IgnoresTimesThatCannotBeTheFramesAndSaysSo) {
  for (const Hdf5Dataset& times : {hdf5Vector("t", {0, 1, 1, 2, 3}, "s"), hdf5Vector("t", {0, 1, 2}, "s"),
                                   Hdf5Dataset{"t", {5}, {0, 1, 2, 3, 4}}}) {
    save({hdf5Cube("x"), times});
    EXPECT_TRUE(open(withTime(TimeAxis::first))->info().times.empty());
    EXPECT_THAT(open(withTime(TimeAxis::first))->info().warnings, warnsOf("are ignored"));
  }
}

TEST_F(Hdf5, DoesNotBorrowFromAnotherShot) {
  save({hdf5Cube("one/x"), hdf5Cube("two/x"), hdf5Vector("two/t", {0, 1, 2, 3, 4}, "s"),
        hdf5Vector("two/lut", {300, 301}, "K")});
  EXPECT_THAT([&] { open(); }, isRefusedWith("/one/x (5 x 18 x 21), /two/x (5 x 18 x 21)"));
  EXPECT_TRUE(open(withDataset("one/x"))->info().times.empty());
  expectCube(open(withDataset("one/x")));
  EXPECT_EQ(open(withDataset("/two/x"))->info().times.size(), 5);
}

TEST_F(Hdf5, AppliesALookUpTableAndKeepsTheStoredIndices) {
  std::vector<double> celsius(100);
  std::iota(celsius.begin(), celsius.end(), 20);
  save({hdf5Cube("data/x"), hdf5Vector("meta/look_up_table", celsius, "°C")});
  const SequencePtr sequence = open();
  EXPECT_EQ(sequence->info().dimension, Dimension::temperature);
  EXPECT_FLOAT_EQ(frameOf(*sequence, 3)[0], 293.15 + 93);
  EXPECT_TRUE(std::isnan(frameOf(*sequence, 4)[0])) << "index 124 is past the table";
  EXPECT_EQ(std::to_integer<int>(sequence->stored(3).bytes[0]), 93);

  save({hdf5Cube("data/x"), hdf5Vector("meta/LUT", celsius, nullptr)});
  EXPECT_EQ(open()->info().dimension, Dimension::counts);
}

TEST_F(Hdf5, UnpacksScaledTemperatures) {
  Hdf5Dataset dataset = hdf5Cube("x");
  dataset.unit = "degF";
  dataset.attributes = {{"scale_factor", 2}, {"add_offset", 150}, {"pixel_size_m", 2e-4}};
  save({dataset});
  EXPECT_FLOAT_EQ(frameOf(*open(), 1)[0], 373.15);  // 212 F
  EXPECT_EQ(open()->info().pixelSize, 2e-4);
}

TEST_F(Hdf5, NeverOffersGroundTruth) {
  save({hdf5Cube("GroundTruth/field"), hdf5Cube("x")});
  EXPECT_EQ(open()->info().details.at("dataset"), "/x");
  EXPECT_THAT([&] { open(withDataset("GroundTruth/field")); }, isRefusedWith("no frames named"));
}

TEST_F(Hdf5, TakesAnImageAsOneFrame) {
  save({{.path = "x", .shape = {18, 21}, .values = cube<double>("tyx", 1), .chunk = {4, 4}}});
  expectCube(open(), 1);
}

TEST_F(Hdf5, DoesNotPassUnwrittenDataOffAsZeros) {
  save({{.path = "x", .shape = {5, 18, 21}, .values = cube<double>("tyx", 3), .chunk = {1, 8, 8}}});
  expectCube(open(), 3);
  EXPECT_THAT(open(withTime(TimeAxis::first))->info().warnings, warnsOf("first 3 of its 5"));
  save({{.path = "x", .shape = {18, 21, 5}, .values = std::vector<double>(945, 1), .chunk = {9, 21, 1}}});
  EXPECT_THAT([&] { open(withTime(TimeAxis::last)); }, isRefusedWith("part of frame 0 was never written"));
  save({{.path = "x", .shape = {9000, 4000, 4000}}});
  EXPECT_THAT([&] { open(); }, isRefusedWith("damaged or incomplete"));
}

TEST_F(Hdf5, RefusesACutFileAndADamagedChunk) {
  Hdf5Dataset dataset = hdf5Cube("x");
  dataset.chunk = {1, 18, 21};
  save({dataset});
  spoil(file_size(file) - 30, 4);
  EXPECT_THAT([&] { open()->stored(4); }, isRefusedWith("frames from 4 on cannot be read"));
  cutOff(10);
  EXPECT_THAT([&] { open(); }, isRefusedWith("truncated file"));
}

TEST_F(Hdf5, RefusesAChunkThatTheIndexHasMislaid) {
  Hdf5Dataset dataset = hdf5Cube("x");
  dataset.chunk = {1, 9, 21};
  save({dataset});
  const std::size_t corner = contentOf(file).find(bytesOf<std::uint64_t>({2, 9, 0, 0}));
  ASSERT_NE(corner, std::string::npos);
  put(contentOf(file).replace(corner + 8, 1, 1, 90));
  EXPECT_THAT([&] { open(); }, isRefusedWith("part of frame 2"));
}

TEST_F(Hdf5, LeavesMatlabFilesToTheirOwnReader) {
  save({hdf5Cube("x")}, 512);
  EXPECT_FALSE(isHdf5(file, contentOf(file).replace(0, 10, "MATLAB 7.3")));
}

TEST_F(Hdf5, ReadsAnotherGroupsSimulationAsH5pyDoes) {
  const auto simulated = outsideData("outside/inclusion.hdf5");
  if (!simulated) {
    GTEST_SKIP() << "HEATWAKE_TEST_DATA is not set";
  }
  const SequencePtr sequence = openHdf5(*simulated, {});
  ASSERT_EQ(sequence->info().times.size(), 1000);
  EXPECT_DOUBLE_EQ(sequence->info().times.back(), 3.805495561792452);
  EXPECT_EQ(sequence->info().dimension, Dimension::temperature);
  EXPECT_TRUE(sequence->info().warnings.empty());
  EXPECT_FLOAT_EQ(frameOf(*sequence, 300)[10 * 100 + 70], 294.245930);
  EXPECT_FLOAT_EQ(frameOf(*sequence, 300)[70 * 100 + 10], 294.246424);
}

TEST_F(Hdf5, AFillValueIsNoTemperature) {
  Hdf5Dataset packed = hdf5Cube("frames");
  packed.unit = "K";
  packed.values[1] = 65535;
  packed.attributes = {{"scale_factor", 0.01}, {"add_offset", 250}, {"_FillValue", 65535}};
  save({packed});
  const auto frame = frameOf(*open(), 0);
  EXPECT_FLOAT_EQ(frame[0], 250 + 0.01 * packed.values[0]);
  EXPECT_TRUE(std::isnan(frame[1]));
}

TEST_F(Hdf5, TimesMayCountFromADate) {
  save({hdf5Cube("frames"),
        hdf5Vector("time", {40, 60, 80, 100, 120}, "milliseconds since 2020-02-01 10:00")});
  EXPECT_NEAR(open()->info().times.back(), 0.08, 1e-12);
}

TEST_F(Hdf5, ALinkOutOfTheFileIsNamedAndASecondNameIsNoSecondDataset) {
  const auto link = [&](auto make) { make(Hdf5Id(H5Fopen(file.c_str(), H5F_ACC_RDWR, H5P_DEFAULT))); };
  save({{"dark", {18, 21}, cube<double>("tyx", 1)}});
  link(
      [](hid_t root) { H5Lcreate_external("other.h5", "/frames", root, "movie", H5P_DEFAULT, H5P_DEFAULT); });
  EXPECT_THAT([&] { open(); }, isRefusedWith("links to other files at /movie"));
  expectCube(open(withDataset("dark")), 1);

  save({hdf5Cube("frames")});
  link([](hid_t root) { H5Lcreate_hard(root, "frames", root, "same", H5P_DEFAULT, H5P_DEFAULT); });
  expectCube(open());
  expectCube(open(withDataset("same")));
}

TEST_F(Hdf5, ATableInAnotherFileIsNotRead) {
  save({hdf5Cube("frames")});
  {
    const Hdf5Id root(H5Fopen(file.c_str(), H5F_ACC_RDWR, H5P_DEFAULT));
    const Hdf5Id storage(H5Pcreate(H5P_DATASET_CREATE));
    H5Pset_external(storage, folder.write("side.bin", std::string(128, 'x')).c_str(), 0, 128);
    const hsize_t size = 128;
    const Hdf5Id table(H5Dcreate2(root, "lut", H5T_STD_U8LE, Hdf5Id(H5Screate_simple(1, &size, nullptr)),
                                  H5P_DEFAULT, storage, H5P_DEFAULT));
  }
  EXPECT_THAT([&] { open(); }, isRefusedWith("keeps /lut in other files"));
}

TEST_F(Hdf5, EachMissingValueAndWhatIsOutOfRangeIsAGap) {
  Hdf5Dataset frames = hdf5Cube("frames");
  frames.attributes = {{"valid_min", 1}};
  save({frames});
  {
    const Hdf5Id root(H5Fopen(file.c_str(), H5F_ACC_RDWR, H5P_DEFAULT));
    const std::array<double, 2> marks = {3, 9};
    const hsize_t count = marks.size();
    H5Awrite(Hdf5Id(H5Acreate_by_name(root, "frames", "missing_value", H5T_NATIVE_DOUBLE,
                                      Hdf5Id(H5Screate_simple(1, &count, nullptr)), H5P_DEFAULT, H5P_DEFAULT,
                                      H5P_DEFAULT)),
             H5T_NATIVE_DOUBLE, marks.data());
  }
  std::vector<float> first = frameOf(*open(), 0);
  first.resize(5);
  using ::testing::IsNan;
  EXPECT_THAT(first, ::testing::ElementsAre(IsNan(), IsNan(), 6, IsNan(), 12));
}

}  // namespace
}  // namespace heatwake::testing
