package value

import (
	"ocheck/analyses/effort"
	"ocheck/analyses/interp"
	"ocheck/analyses/value/arith"
	"ocheck/analyses/value/state"
	"ocheck/analyses/value/term"
	"ocheck/frontend/core"
)

// task is one evaluation of one definition under one plan. It holds what all its
// parts share: the space of states, and where the evaluation stands. Each part has
// one concern, and its own fields are for its own methods.
type task struct {
	*state.Space
	analyzer *Analyzer
	root     *core.Def
	interp   *interp.Interpreter[term.Value, state.Outcomes]

	cur position
	activity

	control    control
	merger     merger
	builder    builder
	prims      primitives
	comparer   comparer
	arith      *arith.Calculator
	caller     caller
	solver     solver
	escaper    escaper
	raiser     raiser
	log        riskLog
	summariser summariser
	keeper     keeper
	recorder   recorder
}

// domain is the value domain of the generic interpreter, put together from the parts of a task.
type domain struct {
	*control
	*builder
	*primitives
	*caller
	*raiser
	*riskLog
	*keeper
}

func newTask(a *Analyzer, root *core.Def, plan effort.Plan) *task {
	tk := &task{Space: state.NewSpace(&a.symbols, effort.NewMeter(plan, a.options.Done)), analyzer: a, root: root}
	tk.control, tk.merger, tk.builder = control{tk}, merger{tk}, builder{tk}
	tk.prims, tk.comparer, tk.arith = primitives{tk}, comparer{tk}, arith.New(tk.Space)
	tk.raiser, tk.summariser = raiser{task: tk}, summariser{tk}
	tk.caller = caller{task: tk, entered: map[*core.Fun]int{}}
	tk.solver = solver{task: tk, instances: map[instanceKey]*instance{}}
	tk.recorder = recorder{task: tk}
	tk.escaper, tk.keeper = escaper{task: tk}, keeper{task: tk}
	tk.log = riskLog{task: tk, blamed: map[failureKey]*failure{}, escaped: map[*core.Def]bool{}}
	tk.interp = interp.New[term.Value, state.Outcomes](&domain{&tk.control, &tk.builder, &tk.prims, &tk.caller, &tk.raiser, &tk.log, &tk.keeper})
	tk.OnTest = tk.solver.noteThreshold
	tk.cur.State, tk.handler, tk.forks = tk.Start(), new(handler), maxForks
	return tk
}

// translate starts a translation whose source began with the current heap.
func (tk *task) translate(source *term.Arena, known map[*term.Node]term.Value) *state.Translation {
	t := tk.Translate(source, known)
	t.Read = tk.builder.read
	return t
}

// position is the current state, with what was so when the evaluation went on from it.
type position struct {
	state.State
	// mark is the number of nodes. Later ones are dead unless an outcome holds them.
	mark int
	// cutPaths is what activity.cutPaths was.
	cutPaths int
}

// activity is what belongs to the computation that is being evaluated, and is
// put aside while another is.
type activity struct {
	rejected []state.State
	handler  *handler
	handled  handled
	// sites lists the calls outside the models that led here, since the task or the partition began.
	sites []Site
	// cutPaths counts the paths that raised, were rejected or stopped. While it stays the
	// same, the outcomes of a computation cover the state in which it began.
	cutPaths int
	reads    readSet
	// racing says that operands are taken to interfere without trying them.
	racing bool
	// forks is how many more times what follows may be evaluated.
	forks int

	partition *partition  // being solved, or nil
	outerCall *core.Check // of the call that led into another file
	path      state.Label // the calls made since the partition or the task began
	callDepth int         // their number
	inlined   []*core.Fun // the functions that they entered
	unrolled  int         // recursive calls among them
}

// evalIn evaluates run in state s.
func (tk *task) evalIn(s state.State, run func() state.Outcomes) state.Outcomes {
	if !s.Reachable() {
		return nil
	}
	tk.Spend(1)
	before := tk.cur
	tk.cur = position{State: s, mark: len(tk.Nodes), cutPaths: tk.cutPaths}
	outs := run()
	tk.cur = before
	return outs
}

// isolated evaluates run in state s, and leaves no trace in the computation around it but failures.
func (tk *task) isolated(s state.State, run func() state.Outcomes) (returned, raised state.Outcomes) {
	around := tk.activity
	tk.rejected, tk.handled = nil, unhandled
	returned, raised = tk.raiser.catching(s, run)
	tk.activity = around
	return returned, raised
}

// readSet is what a computation's outcome depends on, of what others may write.
type readSet struct {
	fields state.Fields // in the heap
	// oldestCell is the ID of the oldest cell that was read, if anyCell is set.
	oldestCell int
	anyCell    bool
}

func (r *readSet) cell(c *term.Cell) { r.cellsFrom(c.Node.ID) }

func (r *readSet) everyCell() { r.cellsFrom(0) }

// cellsFrom notes that the cell with this ID, and any later one, may have been read.
func (r *readSet) cellsFrom(id int) {
	if !r.anyCell || id < r.oldestCell {
		r.oldestCell, r.anyCell = id, true
	}
}

// add makes r include more.
func (r *readSet) add(more readSet) {
	r.fields |= more.fields
	if more.anyCell {
		r.cellsFrom(more.oldestCell)
	}
}

// cellBefore reports whether a cell that was made before mark may have been read.
func (r *readSet) cellBefore(mark int) bool { return r.anyCell && r.oldestCell < mark }

func (tk *task) inputs(types []*core.Type) []*term.Node {
	inputs := make([]*term.Node, len(types))
	for i, t := range types {
		inputs[i] = tk.NewRoot(term.Input, i, t, term.Modelled)
	}
	return inputs
}
