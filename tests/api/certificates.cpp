// The interface for certificates of MIPs. Every later version must pass this unchanged.

#include <filesystem>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include <weir/certificate.hpp>
#include <weir/error.hpp>

namespace {

TEST(Certificate, IsWrittenAndChecked) {
  const std::string path = ::testing::TempDir() + "weir-api-certificate.vipr";
  const weir::ExactProblem problem =
      weir::ExactProblem::parse("max\n x + y\nst\n 2 x <= 3\n 3 y <= 1\ngeneral\n x\nend\n");
  const std::vector<double> start{0, 0};
  const weir::CertifiedResult result =
      weir::solve_certified_from(problem, start, path, weir::Options(), weir::Control());
  const weir::MipResult& rounded = result;
  EXPECT_EQ(rounded.status, weir::Status::kOptimal);
  EXPECT_EQ(rounded.objective, 4.0 / 3);
  EXPECT_EQ(result.exact_objective, "4/3");
  EXPECT_EQ(result.exact_bound, "4/3");
  EXPECT_EQ(result.exact_values[weir::Col{1}], "1/3");
  const weir::Verdict verdict = weir::check_certificate(problem, path);
  EXPECT_TRUE(verdict.passed());

  const weir::ExactProblem other =
      weir::ExactProblem::parse("max\n x + y\nst\n 2 x <= 4\n 3 y <= 1\ngeneral\n x\nend\n");
  EXPECT_FALSE(weir::check_certificate(other, path).passed());
  EXPECT_EQ(weir::solve_certified(other, path).exact_objective, "7/3");
  EXPECT_EQ(weir::solve_certified(other, path, weir::Options(), weir::Control()).exact_bound, "7/3");
  std::filesystem::remove(path);
  EXPECT_THROW(weir::check_certificate(problem, path), weir::InputError);
}

}  // namespace
