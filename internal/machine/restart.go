package machine

// The frame of opRestart is (root, generation, adopted, adoptedCont, adoptedAge).
const restartSlots = 5

// restartOf returns the continuation that shows j's member afresh.
func (m *Machine) restartOf(j *job, adopted, cont word, age int64) word {
	return m.continuation(m.builtin.restart, none, j.root, small(int64(j.generation+1)), adopted, cont, small(age))
}

func (m *Machine) restart() {
	root, generation := *m.slot(0), int(m.slot(1).int())
	adopted, cont, age := *m.slot(2), *m.slot(3), m.slot(4).int()
	if w := m.startJob(m.task.collector, root, generation); w != nil {
		w.adopted, w.adoptedCont, w.adoptedAge = adopted, cont, age
	}
}

// startOver cancels the job of the running walker, which is about to split, and
// gives the branch back to the job's collector. It returns what each case must do.
func (m *Machine) startOver(w *walker, cont word) word {
	j := w.job
	m.cancelJob(j)
	m.task = &j.owner.task
	return m.restartOf(j, m.deref(w.parts[0].word), cont, m.steps()-w.since)
}

// splitAround meets a need of the inner set c in the job that shows c.
func (m *Machine) splitAround(c *collector, n need) {
	j := c.job
	if (j.pending > 1 || c.live > 1) && m.beingPatient(j) {
		return
	}
	m.unwind(false)
	m.cancelJob(j)
	m.runNext(m.spawn(&j.owner.task, m.meet(n, m.restartOf(j, none, none, 0)), j.store))
	j.owner.live--
	m.fail()
}

// beingPatient puts off a split that would cancel j. A part that splits for ever
// must not keep the other parts from being shown.
func (m *Machine) beingPatient(j *job) bool {
	if j.patience == 0 {
		return false
	}
	j.patience--
	m.postpone()
	return true
}
