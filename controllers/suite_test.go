package controllers

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-logr/logr"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/client-go/kubernetes/scheme"
	"k8s.io/client-go/rest"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/config"
	"sigs.k8s.io/controller-runtime/pkg/envtest"
	"sigs.k8s.io/controller-runtime/pkg/log"
	"sigs.k8s.io/controller-runtime/pkg/log/zap"
	"sigs.k8s.io/controller-runtime/pkg/manager"
	metricsserver "sigs.k8s.io/controller-runtime/pkg/metrics/server"
	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// These tests share one real API server. It has no Job controller, kubelet or garbage collector: the tests play those
// parts, and run the solver's own code in place of its container.

const (
	managerUser = "system:serviceaccount:jobshop-system:jobshop-manager"
	// patience is long, since it is spent only by a test that fails.
	patience = 3 * time.Minute
)

var (
	controlPlane *envtest.Environment
	admin        client.WithWatch
)

func TestMain(m *testing.M) {
	log.SetLogger(logr.Discard())
	if os.Getenv("JOBSHOP_TEST_LOG") != "" {
		log.SetLogger(zap.New(zap.UseDevMode(true)))
	}
	code := m.Run()
	if controlPlane != nil {
		if err := controlPlane.Stop(); err != nil {
			fmt.Fprintln(os.Stderr, err)
		}
	}
	os.Exit(code)
}

var startControlPlane = sync.OnceValue(func() error {
	controlPlane = &envtest.Environment{
		CRDInstallOptions:        envtest.CRDInstallOptions{Paths: []string{filepath.Join("..", "config", "crd", "bases")}, ErrorIfPathMissing: true, MaxTime: patience},
		ControlPlaneStartTimeout: patience,
		ControlPlaneStopTimeout:  patience,
		UseExistingCluster:       new(false),
	}
	controlPlane.ControlPlane.GetAPIServer().Configure().Append("enable-admission-plugins", "OwnerReferencesPermissionEnforcement")
	if err := v1alpha1.AddToScheme(scheme.Scheme); err != nil {
		return err
	}
	cluster, err := controlPlane.Start()
	if err != nil {
		return err
	}
	if admin, err = client.NewWithWatch(cluster, client.Options{}); err != nil {
		return err
	}
	if err := installPolicy(); err != nil {
		return err
	}
	text, err := os.ReadFile(filepath.Join("..", "config", "rbac", "role.yaml"))
	if err != nil {
		return err
	}
	var role rbacv1.ClusterRole
	if err := yaml.UnmarshalStrict(text, &role); err != nil {
		return err
	}
	return admin.Create(context.Background(), &role)
})

// world is a namespace, in which alone the manager has the rights of its generated role.
type world struct {
	testing.TB
	namespace string
	options   Options
	// intercept stands between the next manager and the API server.
	intercept func(*http.Request, http.RoundTripper) (*http.Response, error)

	// probeAddress is where the next manager serves /readyz.
	probeAddress string

	mutex  sync.Mutex
	writes []string
}

func newNamespace(t testing.TB) *world {
	if os.Getenv("KUBEBUILDER_ASSETS") == "" {
		t.Skip("needs an API server: run `make test`, or set KUBEBUILDER_ASSETS")
	}
	w := &world{TB: t, options: DefaultOptions()}
	w.must(startControlPlane())
	namespace := &corev1.Namespace{ObjectMeta: metav1.ObjectMeta{
		GenerateName: "test-", Labels: map[string]string{"pod-security.kubernetes.io/enforce": "restricted"},
	}}
	w.must(admin.Create(t.Context(), namespace))
	w.namespace = namespace.Name
	w.options.SolverImage, w.options.Namespaces = "solver:1", []string{w.namespace}
	w.admitManager()
	return w
}

func (w *world) admitManager() {
	w.create(&rbacv1.RoleBinding{
		ObjectMeta: metav1.ObjectMeta{Name: "manager"},
		RoleRef:    rbacv1.RoleRef{Kind: "ClusterRole", Name: "manager"},
		Subjects:   []rbacv1.Subject{{Kind: rbacv1.UserKind, Name: managerUser}},
	})
}

// newWorld starts a parallel test in which every status that is ever stored is checked with kstatus.
func newWorld(t *testing.T) *world {
	t.Parallel()
	w := newNamespace(t)
	w.checkEveryStatus()
	return w
}

type roundTripper func(*http.Request) (*http.Response, error)

func (f roundTripper) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

func isWrite(r *http.Request) bool {
	return r.Method != http.MethodGet && !strings.Contains(r.URL.Path, "/events")
}

// startManager runs a manager until stop is called or the test ends.
func (w *world) startManager() (stop func()) {
	cluster := rest.CopyConfig(controlPlane.Config)
	cluster.Impersonate.UserName = managerUser
	intercept := w.intercept
	cluster.Wrap(func(next http.RoundTripper) http.RoundTripper {
		return roundTripper(func(r *http.Request) (*http.Response, error) {
			if isWrite(r) {
				w.mutex.Lock()
				w.writes = append(w.writes, r.Method+" "+r.URL.Path)
				w.mutex.Unlock()
			}
			if intercept != nil {
				return intercept(r, next)
			}
			return next.RoundTrip(r)
		})
	})
	mgr, err := NewManager(cluster, manager.Options{
		HealthProbeBindAddress: w.probeAddress,
		Metrics:                metricsserver.Options{BindAddress: "0"},
		Controller:             config.Controller{SkipNameValidation: new(true)},
	}, w.options)
	w.must(err)

	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- mgr.Start(ctx) }()
	stop = sync.OnceFunc(func() {
		cancel()
		if err := <-ended; err != nil {
			w.Errorf("the manager ended with: %v", err)
		}
	})
	w.Cleanup(stop)
	return stop
}

// takeWrites returns the manager's writes since the last call, but for events.
func (w *world) takeWrites() []string {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	writes := w.writes
	w.writes = nil
	return writes
}

func (w *world) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

// eventually waits until check has nothing to complain of.
func (w *world) eventually(check func() error) {
	w.Helper()
	deadline := time.Now().Add(patience)
	for err := check(); err != nil; err = check() {
		if time.Now().After(deadline) {
			w.Fatal(err)
		}
		time.Sleep(150 * time.Millisecond)
	}
}

func (w *world) create(object client.Object) {
	w.Helper()
	object.SetNamespace(w.namespace)
	w.must(admin.Create(w.Context(), object))
}

func (w *world) delete(object client.Object) {
	w.Helper()
	w.must(admin.Delete(w.Context(), object, client.PropagationPolicy(metav1.DeletePropagationBackground), client.GracePeriodSeconds(0)))
}

func (w *world) key(name string) client.ObjectKey {
	return client.ObjectKey{Namespace: w.namespace, Name: name}
}

func (w *world) patch(object client.Object, patch string) {
	w.Helper()
	w.must(admin.Patch(w.Context(), object, mergePatch([]byte(patch))))
}

func mergePatch(patch []byte) client.Patch {
	return client.RawPatch("application/merge-patch+json", patch)
}
