// certheta for C++11 and later: owning types and exceptions over certheta.h, which documents every function.
// SPDX-License-Identifier: LGPL-3.0-or-later
//
// A matrix is a flat list, row by row, and its length gives the genus. An empty z stands for 0. `bits` is the
// precision of the result. With CERTHETA_NO_MPC, only the functions on doubles remain.
#ifndef CERTHETA_HPP
#define CERTHETA_HPP

#include "certheta/curve.hpp"
#include "certheta/elliptic.hpp"
#include "certheta/forms.hpp"
#include "certheta/lattice.hpp"
#include "certheta/means.hpp"
#include "certheta/theta.hpp"

#endif
