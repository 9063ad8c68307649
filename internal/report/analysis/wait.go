package analysis

import "github.com/jobshop-operator/jobshop/internal/shop"

// Wait is something that holds an order up, and that can be thought away.
type Wait struct {
	// Cause Queue stands for all that keeps a machine from being ready, and Worker for a busy tool too.
	// Cause Work is the choice of a slow option for Op.
	Cause                           Cause
	Machine, Resource, Material, Op int32
}

// waitFor returns the wait that lies with nothing in particular.
func waitFor(cause Cause) Wait { return Wait{cause, shop.None, shop.None, shop.None, shop.None} }

func onMachine(cause Cause, machine int32) Wait {
	wait := waitFor(cause)
	wait.Machine = machine
	return wait
}

func onResource(cause Cause, resource int32) Wait {
	wait := waitFor(cause)
	wait.Resource = resource
	return wait
}

func onMaterial(material int32) Wait {
	wait := waitFor(Material)
	wait.Material = material
	return wait
}

func slowOption(op int32) Wait {
	wait := waitFor(Work)
	wait.Op = op
	return wait
}

// WaitOf returns the wait that a share by machine belongs to. It reports false for time that cannot be thought away.
func WaitOf(share Share) (Wait, bool) {
	switch share.Cause {
	case Queue, Held, Setup, Batch, Worker, Tool, MaxWait:
		if share.Resource != shop.None {
			return onResource(Worker, share.Resource), true
		}
		return onMachine(Queue, share.Machine), share.Machine != shop.None
	case Material:
		return onMaterial(share.Material), true
	case Downtime:
		return onMachine(Downtime, share.Machine), true
	case Absence:
		return onResource(Absence, share.Resource), true
	case Work, Release, MinWait, Past, Transfer, Slack:
		return Wait{}, false
	}
	return waitFor(share.Cause), true
}
