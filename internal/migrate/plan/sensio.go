package plan

import (
	"github.com/annolint/annolint/internal/migrate/sensio"
	"github.com/annolint/annolint/php"
)

// judgeSensio refuses the moves from Sensio to Symfony that would change what an action does,
// and joins those that are right only together.
func (p *planner) judgeSensio(groups []*Group) {
	var moves []*sensio.Move
	groupOf := map[*sensio.Move]*Group{}
	for _, g := range groups {
		if p.job.To == php.Attribute && sensio.Moves(g.Profile) && g.Asked && g.refusal == nil {
			move := &sensio.Move{Source: g.Source}
			moves = append(moves, move)
			groupOf[move] = g
		}
	}
	if len(moves) == 0 {
		return
	}
	verdict := sensio.Judge(p.job, moves)
	for move, why := range verdict.Refusals {
		groupOf[move].refuse(why)
	}
	for _, pair := range verdict.Together {
		join(groupOf[pair[0]], groupOf[pair[1]])
	}
}
