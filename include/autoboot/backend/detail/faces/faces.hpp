#pragma once

#include <vector>

#include <autoboot/program/pmp.hpp>

// In some programs every positive functional vanishes on certain components, so that none is strictly positive. A heavy
// external operator at low lambda makes one: its own equation has a solution without the identity. An interior-point
// method only approaches such functionals, so the components must be guessed and set to zero. A functional that is
// positive on a face is positive for the whole program, so a wrong guess costs only time.
namespace autoboot::detail {

/// The functionals that vanish outside some components: face[n] says whether z_n may differ from zero.
using Face = std::vector<bool>;

/// The face of all functionals.
inline Face all_components(const Program& program) {
  Face face(program.objective.size(), true);
  return face;
}

/// The face, less the components of each row whose diagonal entry has only dying or lost ones: a positive matrix with a
/// zero on its diagonal is zero in that row.
Face without_dead_rows(const Program& program, Face face, const std::vector<bool>& dying);

/// Whether the rows that are zero on the face may be zero nowhere else. If they plainly ask only for some combination
/// of the components to vanish, the face leaves out functionals that may be better.
bool is_fixed_by_dead_rows(const Program& program, const Face& face);

/// Whether normalization . z = 1 has a solution on the face.
bool is_normalizable(const Program& program, const Face& face);

/// The faces that z may be approaching, to judge by the gaps between the sizes of its components. Each lies in the one
/// before it.
std::vector<Face> faces_near(const Program& program, const std::vector<Real>& z);

/// z set to zero outside the face, and normalized again. Empty if that takes away most of its normalization.
std::vector<Real> restricted(const Program& program, std::vector<Real> z, const Face& face);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/faces/faces.ipp>
#endif
