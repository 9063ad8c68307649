package controllers

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/sweep"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

const (
	solverContainer = "solver"
	// retriesEachSeed is how often a seed's pod may crash before the seed fails.
	retriesEachSeed = 2
	// exitTerminated is the exit code of a process that SIGTERM reached before it could handle it.
	exitTerminated = 143
	// lostNodeSeconds is how long a pod waits for its node to come back.
	lostNodeSeconds = 60
	maxThreads      = 64
)

// A sidecar would keep a finished pod running. Users may override these.
var (
	meshLabels      = map[string]string{"sidecar.istio.io/inject": "false", "kuma.io/sidecar-injection": "disabled"}
	meshAnnotations = map[string]string{
		"sidecar.istio.io/inject":             "false",
		"linkerd.io/inject":                   "disabled",
		"consul.hashicorp.com/connect-inject": "false",
	}
)

// settingsHash identifies what the user has asked of the pods and Jobs. What later releases added counts only where
// it is set, so that an upgrade replaces no Job.
func (p *pass) settingsHash() string {
	settings := []string{digest(&p.problem.Spec.Pod), p.queue()}
	if job := &p.problem.Spec.Job; len(job.Labels)+len(job.Annotations) > 0 {
		settings = append(settings, digest(job))
	}
	return digest(settings)
}

// defaultsHash identifies what the administrator has.
func (p *pass) defaultsHash() string {
	defaults := append([]string{p.SolverImage, string(p.SolverPullPolicy), digest(&p.SolverResources)}, p.SolverPullSecrets...)
	if len(p.SolverNodeSelector)+len(p.SolverTolerations) > 0 {
		defaults = append(defaults, digest(p.SolverNodeSelector), digest(p.SolverTolerations))
	}
	return digest(defaults)
}

// jobName follows from all that is fixed in a Job, so that making it twice makes it once. A Job that has given up on
// the same seeds may still be there. Nor does a Job take the name of one that it replaces: the Job controller would
// wait five minutes for a pod that it made for the old one.
func (p *pass) jobName(c *children, ranges string) string {
	for try := 0; ; try++ {
		name := p.status.Sweep.ID + "-" + digest([]string{ranges + p.roundName(), p.attemptHash(), strconv.Itoa(try)})[:jobHashLength]
		if !slices.ContainsFunc(c.jobs, func(j *job) bool { return j.Name == name }) &&
			!slices.ContainsFunc(c.outdated, func(j *batchv1.Job) bool { return j.Name == name }) {
			return name
		}
	}
}

func (p *pass) buildJob(c *children, seeds []int64, seedsPerPod, parallelism int) *batchv1.Job {
	ranges := worker.FormatRanges(seeds)
	metadata := p.childMetadata(p.jobName(c, ranges), p.status.Sweep.ID)
	metadata.Labels = layer(nil, p.problem.Spec.Job.Labels, metadata.Labels)
	metadata.Annotations = layer(nil, p.problem.Spec.Job.Annotations, metadata.Annotations)
	maps.Copy(metadata.Annotations, map[string]string{
		seedsAnnotation:       ranges,
		settingsAnnotation:    p.settingsHash(),
		defaultsAnnotation:    p.defaultsHash(),
		attemptAnnotation:     p.attemptHash(),
		sequenceAnnotation:    strconv.Itoa(c.nextSequence()),
		suspendAnnotation:     "false",
		parallelismAnnotation: strconv.Itoa(p.parallelism()),
	})
	if seedsPerPod > 1 {
		metadata.Annotations[seedsPerPodAnnotation] = strconv.Itoa(seedsPerPod)
	}
	p.markRound(&metadata)
	object := &batchv1.Job{
		ObjectMeta: metadata,
		Spec: batchv1.JobSpec{
			CompletionMode:       new(batchv1.IndexedCompletion),
			Completions:          new(int32(ceilDiv(len(seeds), seedsPerPod))),
			Parallelism:          new(int32(parallelism)),
			BackoffLimitPerIndex: new(int32(retriesEachSeed)),
			PodFailurePolicy: &batchv1.PodFailurePolicy{Rules: []batchv1.PodFailurePolicyRule{
				{
					Action:          batchv1.PodFailurePolicyActionIgnore,
					OnPodConditions: []batchv1.PodFailurePolicyOnPodConditionsPattern{{Type: corev1.DisruptionTarget, Status: corev1.ConditionTrue}},
				},
				{
					Action: batchv1.PodFailurePolicyActionIgnore,
					OnExitCodes: &batchv1.PodFailurePolicyOnExitCodesRequirement{
						ContainerName: new(solverContainer),
						Operator:      batchv1.PodFailurePolicyOnExitCodesOpIn,
						Values:        []int32{worker.ExitInterrupted, exitTerminated},
					},
				},
			}},
			Template: p.buildPod(seeds, seedsPerPod),
		},
	}
	p.prepareForKueue(object)
	return object
}

// buildPod passes the restricted Pod Security level. It names no user, so that a platform may choose one.
func (p *pass) buildPod(seeds []int64, seedsPerPod int) corev1.PodTemplateSpec {
	sweep, settings := p.status.Sweep, &p.problem.Spec.Pod
	own := p.childMetadata("", sweep.ID)
	spec := corev1.PodSpec{
		RestartPolicy:                corev1.RestartPolicyNever,
		ServiceAccountName:           sweep.ID,
		AutomountServiceAccountToken: new(true),
		EnableServiceLinks:           new(false),
		NodeSelector:                 p.nodeSelector(),
		Tolerations:                  p.tolerations(),
		Affinity:                     settings.Affinity,
		TopologySpreadConstraints:    p.topologySpread(),
		PriorityClassName:            settings.PriorityClassName,
		SecurityContext: &corev1.PodSecurityContext{
			RunAsNonRoot:   new(true),
			SeccompProfile: &corev1.SeccompProfile{Type: corev1.SeccompProfileTypeRuntimeDefault},
		},
		Containers: []corev1.Container{p.buildContainer(seeds, seedsPerPod)},
	}
	for _, name := range p.SolverPullSecrets {
		spec.ImagePullSecrets = append(spec.ImagePullSecrets, corev1.LocalObjectReference{Name: name})
	}
	return corev1.PodTemplateSpec{
		ObjectMeta: metav1.ObjectMeta{
			Labels:      layer(meshLabels, settings.Labels, own.Labels),
			Annotations: layer(meshAnnotations, settings.Annotations, own.Annotations),
		},
		Spec: spec,
	}
}

func (p *pass) nodeSelector() map[string]string {
	selector := map[string]string{}
	maps.Copy(selector, p.SolverNodeSelector)
	maps.Copy(selector, p.problem.Spec.Pod.NodeSelector)
	return selector
}

// tolerations let a pod leave a lost node sooner than Kubernetes' five minutes, unless they say otherwise.
func (p *pass) tolerations() []corev1.Toleration {
	tolerations := slices.Concat(p.problem.Spec.Pod.Tolerations, p.SolverTolerations)
	for _, taint := range []string{corev1.TaintNodeNotReady, corev1.TaintNodeUnreachable} {
		if !slices.ContainsFunc(tolerations, func(t corev1.Toleration) bool {
			return t.Key == taint || t.Key == "" && t.Effect != corev1.TaintEffectNoSchedule
		}) {
			tolerations = append(tolerations, corev1.Toleration{
				Key: taint, Operator: corev1.TolerationOpExists, Effect: corev1.TaintEffectNoExecute, TolerationSeconds: new(int64(lostNodeSeconds)),
			})
		}
	}
	return tolerations
}

// topologySpread fills in the selector of the sweep's pods, since users cannot know the sweep's ID.
func (p *pass) topologySpread() []corev1.TopologySpreadConstraint {
	constraints := slices.Clone(p.problem.Spec.Pod.TopologySpreadConstraints)
	for i := range constraints {
		if constraints[i].LabelSelector == nil {
			constraints[i].LabelSelector = &metav1.LabelSelector{MatchLabels: map[string]string{v1alpha1.SweepLabel: p.status.Sweep.ID}}
		}
	}
	return constraints
}

// layer puts the user's entries over the defaults, and the operator's over both.
func layer(defaults, users, own map[string]string) map[string]string {
	entries := map[string]string{}
	maps.Copy(entries, defaults)
	maps.Copy(entries, users)
	maps.DeleteFunc(entries, func(key, _ string) bool { return reserved(key) })
	maps.Copy(entries, own)
	return entries
}

func (p *pass) buildContainer(seeds []int64, seedsPerPod int) corev1.Container {
	resources, threads := sizePod(&p.problem.Spec.Pod.Resources, &p.SolverResources, p.records.task)
	fromField := func(name, path string) corev1.EnvVar {
		return corev1.EnvVar{Name: name, ValueFrom: &corev1.EnvVarSource{FieldRef: &corev1.ObjectFieldSelector{FieldPath: path}}}
	}
	env := []corev1.EnvVar{fromField(worker.EnvNamespace, "metadata.namespace"), fromField(worker.EnvPod, "metadata.name")}
	if limit := resources.Limits.Memory(); limit.Sign() > 0 {
		env = append(env, corev1.EnvVar{Name: "GOMEMLIMIT", Value: strconv.FormatInt(limit.Value()/10*8, 10)})
	}
	current := p.status.Sweep
	assignment := worker.Assignment{
		Sweep: current.ID, Input: current.Input, Seeds: seeds, SeedsPerPod: seedsPerPod, Threads: threads,
		Round: int(current.Round), Joined: current.Joined,
	}
	return corev1.Container{
		Name:                     solverContainer,
		Image:                    p.SolverImage,
		ImagePullPolicy:          p.SolverPullPolicy,
		Args:                     assignment.Args(),
		Env:                      env,
		Resources:                resources,
		TerminationMessagePolicy: corev1.TerminationMessageFallbackToLogsOnError,
		SecurityContext: &corev1.SecurityContext{
			AllowPrivilegeEscalation: new(false),
			ReadOnlyRootFilesystem:   new(true),
			Capabilities:             &corev1.Capabilities{Drop: []corev1.Capability{"ALL"}},
		},
	}
}

// sizePod takes each amount from the user, else from the administrator, else from the instance.
func sizePod(users, defaults *v1alpha1.Resources, task *sweep.Task) (resources corev1.ResourceRequirements, threads int) {
	resources = corev1.ResourceRequirements{Requests: corev1.ResourceList{}, Limits: corev1.ResourceList{}}
	settle := func(name corev1.ResourceName, amount func(*v1alpha1.ResourceAmounts) *resource.Quantity, fallback *resource.Quantity) {
		userRequest, userLimit := amount(&users.Requests), amount(&users.Limits)
		// As everywhere in Kubernetes, a limit alone is the request too.
		request := cmp.Or(userRequest, userLimit, amount(&defaults.Requests), fallback)
		limit := cmp.Or(userLimit, amount(&defaults.Limits))
		if request != nil && limit != nil && request.Cmp(*limit) > 0 && userLimit == nil {
			// A default never makes a pod invalid.
			if userRequest != nil {
				limit = request
			} else {
				request = limit
			}
		}
		if request != nil {
			resources.Requests[name] = *request
		}
		if limit != nil {
			resources.Limits[name] = *limit
		}
	}
	settle(corev1.ResourceCPU, func(a *v1alpha1.ResourceAmounts) *resource.Quantity { return a.CPU }, new(resource.MustParse("1")))
	cpu := cmp.Or(resources.Limits.Cpu().MilliValue(), resources.Requests.Cpu().MilliValue())
	threads = int(min(max(1, cpu/1000), maxThreads))
	settle(corev1.ResourceMemory, func(a *v1alpha1.ResourceAmounts) *resource.Quantity { return a.Memory }, memoryFor(task, threads))
	settle(corev1.ResourceEphemeralStorage, func(a *v1alpha1.ResourceAmounts) *resource.Quantity { return a.EphemeralStorage }, nil)
	return resources, threads
}

// The default memory request, in bytes. It covers the program, reading the instance, the population, and each thread's search.
const (
	mebibyte                    = 1 << 20
	programBytes                = 63 * mebibyte
	bytesEachOption             = 128
	bytesEachOperation          = 1280
	bytesEachOperationAndThread = 256
	// With people and tools, schedules also say who meets each need, and each thread keeps a timeline of each resource.
	resourceBytesEachOperation          = 2048
	resourceBytesEachOperationAndThread = 1024
)

func memoryFor(task *sweep.Task, threads int) *resource.Quantity {
	operations, options := taskSize(task)
	eachOperation := bytesEachOperation + bytesEachOperationAndThread*threads
	if task.Problem.Features().Has(shop.ResourceNeeds) {
		eachOperation += resourceBytesEachOperation + resourceBytesEachOperationAndThread*threads
	}
	bytes := int64(programBytes + eachOperation*operations + bytesEachOption*options)
	return resource.NewQuantity((bytes+mebibyte-1)/mebibyte*mebibyte, resource.BinarySI)
}
