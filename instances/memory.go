package instances

import (
	"fmt"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// ErrMemory marks a set that would not fit in a Loader's Memory.
var ErrMemory = describe.ErrMemory

func (l *Loader) budget() *describe.Memory {
	l.memory.Limit = l.Memory
	return &l.memory
}

func chargeKey(set *Set) string { return fmt.Sprintf("set %q %q %q", set.Domain, set.Size, set.Name) }

// charge fills set, and counts it against the budget in place of an earlier set of its name.
func (l *Loader) charge(set *Set, fill func() error) error {
	key := chargeKey(set)
	l.memory.Hold(key, 0)
	if err := fill(); err != nil || len(set.Instances) == 0 {
		return err
	}
	l.memory.Hold(key, int64(len(set.Instances)*(describe.InstanceBytes+len(set.Instances[0].Content())/2)))
	return nil
}

// checkCompared fails unless count instances like sample fit, with an index of their identities.
func (l *Loader) checkCompared(name Spec, sample Instance, count int) error {
	const indexEntry = 32
	return l.budget().Check("the set "+string(name),
		int64(count)*int64(describe.InstanceBytes+indexEntry+len(sample.Identity())*3/2))
}
