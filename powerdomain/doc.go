// Package powerdomain holds what PowerFuL programs denote (§4.1), as far as a
// finite amount of work can show it, and prints it.
//
// A [Value] is a finite approximation: wherever the real value is undefined or
// was not computed, it has a hole, ⊥ or …. [Approximates] is the order ⊑, in
// which a hole is below everything. Sets are angelic: a set is no greater for
// holding a member that is below another. So a set can be shown by any members
// that cover it, and showing more members only ever climbs the order.
//
// A [Member] with logical variables is a family, and stands for all its
// instances (§6.2):
//
//	{[X1, X2] : X1, X2 ∈ terms, X1 ≠ X2}
//
// Engines deliver members raw. They become output in three stages:
//
//	tidy     solve the disequalities, drop those that say nothing, number the
//	         variables, and put inner sets in canonical order     [Tidy]
//	filter   skip a member that an earlier one covers: a duplicate, an instance
//	         of a family, or a less defined copy                  [Filter]
//	print    as a stream of lines, as one line, or as JSON Lines  [Printer]
//
// What is printed is a PowerFuL expression that denotes the approximation.
//
// The depth of a value is the user's to choose, so nothing here recurses on one.
package powerdomain
