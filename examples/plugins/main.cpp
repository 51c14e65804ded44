// The whole weir program with the plug-ins of this folder: weir-lab solve plan.mps --option lp.factorization=klu

#include <weir/command_line.hpp>

#include "lab.hpp"

int main(int argc, char** argv) { return weir::run_command_line(argc, argv, lab::plugins()); }
