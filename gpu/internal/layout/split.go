package layout

// The bounds on the entries that a team of lanes takes of one piece. A short
// row's team takes up to 32, so much shorter pieces would not end a pass sooner.
const (
	leastTeamEntries = 16
	mostTeamEntries  = 64
)

// piecesToPay is the length, in pieces, from which splitting a row saves more
// than the further kernel costs.
const piecesToPay = 3

// Split says which rows are cut into pieces.
type Split struct {
	// A row of more than Whole entries gets pieces of at least Piece.
	Whole, Piece int
}

// NewSplit returns the split for a matrix with 2^shift members, on a device that
// runs so many warps at once. A pass lasts at least as long as its longest tile,
// so a piece is near the share of one warp: the fewer the entries, the shorter.
func NewSplit(entries, longestRow, shift, warps int) Split {
	teams := Warp >> shift
	share := min(max(entries/(warps*teams), leastTeamEntries), mostTeamEntries)
	piece := (share*teams + Warp - 1) / Warp * Warp
	if longestRow <= piecesToPay*piece {
		return Split{longestRow, piece}
	}
	return Split{piece, piece}
}
