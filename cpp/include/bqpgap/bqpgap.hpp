// The whole C++ interface. The C interface is in bqpgap.h.
#pragma once

#include "bqpgap/arrangement.hpp"
#include "bqpgap/bound.hpp"
#include "bqpgap/bounder.hpp"
#include "bqpgap/control.hpp"
#include "bqpgap/low_rank.hpp"
#include "bqpgap/matrix.hpp"
#include "bqpgap/problem.hpp"
#include "bqpgap/solve.hpp"
