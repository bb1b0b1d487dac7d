package effort

// Meter counts the steps of one task against its plan. Only one goroutine may use it.
type Meter struct {
	Plan Plan
	left int
	done <-chan struct{}
	// nextPoll is the value of left below which done is looked at again.
	nextPoll int
}

// Exhausted is the panic that ends a task whose budget is spent.
type Exhausted struct{}

// Cancelled is the panic that ends a task whose result is no longer wanted.
type Cancelled struct{}

// NewMeter returns a meter with the whole budget of plan. Closing done, which may be nil, cancels the task.
func NewMeter(plan Plan, done <-chan struct{}) *Meter {
	return &Meter{Plan: plan, left: plan.Budget, done: done, nextPoll: plan.Budget}
}

// Spend counts steps. It panics with [Exhausted] or [Cancelled] if the task must end.
func (m *Meter) Spend(steps int) {
	m.left -= steps
	if m.left < m.nextPoll {
		m.poll()
	}
	if m.left < 0 {
		panic(Exhausted{})
	}
	if m.Plan.Depth == Generic && m.left < m.Plan.Budget/2 {
		m.Plan.Cases = 1
	}
}

func (m *Meter) poll() {
	const stepsBetweenPolls = 256
	m.nextPoll = m.left - stepsBetweenPolls
	select {
	case <-m.done:
		panic(Cancelled{})
	default:
	}
}

// Spent is the number of steps so far.
func (m *Meter) Spent() int { return m.Plan.Budget - m.left }

// finishing reports whether the task should only try to finish.
func (m *Meter) finishing() bool { return m.Plan.coarse || m.left < m.Plan.Budget/2 }

// MayUnroll reports whether one more recursive call may be inlined inside so many others.
func (m *Meter) MayUnroll(unrolled int) bool {
	return unrolled < m.Plan.Unrolling && m.left >= m.Plan.Budget*3/4
}

// Callee describes a function at a call that could be analysed in place.
type Callee struct {
	Size int // nodes in its code
	// Checked says that it may reach a check.
	Checked bool
	// Shared says that it has a shared summary, which could answer the call.
	Shared bool
}

// Affords reports whether there are steps left for any look at callee.
func (m *Meter) Affords(callee Callee) bool {
	return !m.finishing() || callee.Size <= maxTiny || callee.Checked
}

// Inlines reports whether callee, which does not recur and has been inlined so many times, is inlined again.
func (m *Meter) Inlines(callee Callee, times int) bool {
	allowance := m.Plan.MaxFunction * m.Plan.Repeats
	if callee.Checked {
		allowance *= 4
	}
	return callee.Size <= m.Plan.MaxFunction && times*callee.Size <= allowance
}

// Solves reports whether a fixpoint is computed for callee, a recursive function with the code of its arguments.
func (m *Meter) Solves(callee Callee) bool {
	const maxIncidentalLoop = 40
	if m.Plan.Depth == Generic && callee.Shared && (!m.Plan.iterators || !callee.Checked) {
		return false
	}
	limit := m.Plan.MaxFunction
	if m.Plan.Depth == Generic && !m.Plan.Compact && !callee.Checked {
		limit = min(limit/3, maxIncidentalLoop)
	}
	return !m.finishing() && callee.Size <= limit
}
