package xtest

import (
	"math"

	"github.com/xmlcomb/x/internal/shape"
)

// This file keeps values small. A schema's description has dozens of optional fields at each of
// many levels, and a value that had most of them would have billions of elements. So each node has
// a weight, about the number of elements that it would draw, and each setting has room. Where the
// weight is more than the room, a few fields share the room and the others get only what is required.

const (
	// A description that weighs up to lightWeight is drawn in full. A heavier one gets rootRoom.
	lightWeight, rootRoom, leastRoom = 3000, 300, 4
	unlimited                        = math.MaxInt32
	// mostElements is where a value stops growing, should the weights have misled.
	mostElements = 5000
	// typicalItems is about the length of a list that is drawn.
	typicalItems = 4
)

func (s *survey) weigh(root *shape.Node) {
	s.weights, s.room = make(map[*shape.Node]int), unlimited
	if s.weight(root, 1) > lightWeight {
		// Among many types, a way back to an outer one leads to all that that one holds.
		s.weights, s.room = make(map[*shape.Node]int), rootRoom
		s.weight(root, lightWeight)
	}
}

// weight returns the weight of n. That of a node inside itself is taken to be recurring.
func (s *survey) weight(n *shape.Node, recurring int) int {
	if known, ok := s.weights[n]; ok {
		return known
	}
	s.weights[n] = recurring
	total, heaviest := 0, 0
	for _, next := range inner(n) {
		w := s.weight(next, recurring)
		total, heaviest = total+w, max(heaviest, w)
	}
	switch n.Kind {
	case shape.Child, shape.Descendant:
		total++
	case shape.Many, shape.Map:
		total *= typicalItems
	case shape.OneOf:
		total = heaviest
	default:
	}
	s.weights[n] = min(total, 2*lightWeight)
	return s.weights[n]
}

// share returns the room of each field of a record.
func (d *drawing) share(n *shape.Node, at setting) []int {
	rooms, heavy := make([]int, len(n.Fields)), []int(nil)
	for i, f := range inner(n) {
		if d.weights[n] <= at.room || d.weights[f] <= at.room/len(n.Fields) {
			rooms[i] = at.room
		} else {
			heavy = append(heavy, i)
		}
	}
	if len(heavy) == 0 || at.room == 0 {
		return rooms
	}
	// One favourite makes a deep value, and several a wide one.
	favourites := min(1+pick(at.t, 6, at.label), len(heavy))
	for range favourites {
		rooms[heavy[evenPick(at.t, len(heavy), at.label)]] = (at.room - 1) / favourites
	}
	return rooms
}

// isSpent reports whether the value has gone far enough, so that only what must be is drawn.
func (d *drawing) isSpent(at setting) bool {
	return at.room == 0 || d.elements > mostElements || at.depth >= maxDepth || at.depth > 0 && d.turns >= maxTurns
}
