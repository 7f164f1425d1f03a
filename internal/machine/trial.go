package machine

// A trial is an evaluation that is given up, with nothing lost, if it takes long,
// meets ⊥ or needs a split.
type trial struct {
	active   bool
	cont     word // retries the instruction that started it
	deadline int64
	nudged   int32 // or else the opNudge that did
	here     word  // for passGate
	bottom   bool  // it met ⊥
	started  int64
	need     need // what it was given up for, if it was a split
}

// try forces w for at most so many steps, and then goes on in endTrial.
func (m *Machine) try(w, keepHoles word, steps int64) {
	cont := m.capture(m.fp, m.again(m.pc), false)
	m.trial = trial{active: true, cont: cont, started: m.steps(), deadline: m.steps() + steps}
	m.begin(m.builtin.trial, w, keepHoles)
	m.refuel()
}

func (m *Machine) giveUpTrial(n need) {
	m.suspend()
	m.trial.need = n
	m.endTrial(none, false)
}

func (m *Machine) endTrial(term word, ok bool) {
	t := m.trial
	m.trial = trial{}
	m.goOn(t.cont, none)
	if t.nudged != 0 {
		if in := &m.code[t.nudged]; !ok {
			in.n = min(in.n+1, 20)
		} else {
			in.n = min(in.n, nudgeRaises)
		}
		return
	}
	switch in := &m.code[m.pc]; in.op {
	case opGate:
		m.hashed += m.steps() - t.started
		m.passGate(in, t.here, m.hashOf(in, term, ok))
	case opEqual:
		m.triedTerm(in, term, ok)
	case opAsk:
		m.askForced(term, ok)
	default:
		m.triedAnswer(in, term, ok, t)
	}
}

const (
	// nudgeEvery is how many thunks a loop may pile on an accumulator before they are tried.
	nudgeEvery = 1024
	// nudgeRaises is how often a failed trial is followed by a longer one, not a later one.
	nudgeRaises = 4
)

// nudge runs opNudge. A lazy accumulator is a chain of thunks as long as the loop, so
// now and then it gets a trial. A site whose trials fail gets them ever more rarely.
func (m *Machine) nudge(in *instr) {
	w := m.deref(*m.slot(in.b))
	in.c = nudgeEvery << (max(in.n, nudgeRaises) - nudgeRaises)
	if m.pc++; m.trial.active || w.tag() != tagThunk {
		return
	}
	site, before := m.pc-1, m.hp
	cont := m.suspend()
	in = &m.code[site]
	in.c = max(in.c, int32(min(m.hp-before, 1<<24)))
	m.trial = trial{active: true, cont: cont, nudged: site, deadline: m.steps() + 64*nudgeEvery<<min(in.n, nudgeRaises)}
	m.begin(m.builtin.nudge, w)
	m.refuel()
}
