// Package kube reads and writes the three resources that the command and the solver use. A general client would bring
// in every API group of Kubernetes, which takes longer to compile than all the rest of the command.
package kube

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"k8s.io/apimachinery/pkg/runtime/serializer"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/client-go/rest"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// metadataOnly asks a server for a list without specs and statuses.
const metadataOnly = "application/json;as=PartialObjectMetadataList;g=meta.k8s.io;v=v1,application/json"

// ErrNotInstalled means that the API server does not know jobshop's resources.
var ErrNotInstalled = errors.New("the jobshop operator is not installed in this cluster")

// Object is a ConfigMap, a ScheduleProblem or a SolverRun.
type Object interface {
	metav1.Object
	runtime.Object
}

// Client works in one namespace. It makes no discovery requests.
type Client struct {
	core, jobshop *rest.RESTClient
	namespace     string
}

// New returns a client. It does not connect yet.
func New(config *rest.Config, namespace string) (*Client, error) {
	scheme := runtime.NewScheme()
	if err := errors.Join(corev1.AddToScheme(scheme), v1alpha1.AddToScheme(scheme)); err != nil {
		return nil, err
	}
	config = rest.CopyConfig(config)
	config.QPS = -1 // Its users send few requests at a time, so there is nothing to throttle.
	config.ContentType, config.AcceptContentTypes = runtime.ContentTypeJSON, runtime.ContentTypeJSON
	config.NegotiatedSerializer = serializer.NewCodecFactory(scheme).WithoutConversion()
	if config.UserAgent == "" {
		config.UserAgent = rest.DefaultKubernetesUserAgent()
	}
	connection, err := rest.HTTPClientFor(config)
	if err != nil {
		return nil, err
	}
	clientFor := func(path string, version schema.GroupVersion) (*rest.RESTClient, error) {
		config.APIPath, config.GroupVersion = path, &version
		return rest.RESTClientForConfigAndClient(config, connection)
	}
	core, coreErr := clientFor("/api", corev1.SchemeGroupVersion)
	jobshop, jobshopErr := clientFor("/apis", v1alpha1.GroupVersion)
	return &Client{core: core, jobshop: jobshop, namespace: namespace}, errors.Join(coreErr, jobshopErr)
}

// Get reads the named object.
func (c *Client) Get(ctx context.Context, name string, into Object) error {
	return receive(c.request("GET", into).Name(name).Do(ctx), into)
}

// GetStatus reads the named object through its status subresource, for a caller whose Role names only that.
func (c *Client) GetStatus(ctx context.Context, name string, into Object) error {
	return receive(c.request("GET", into).Name(name).SubResource("status").Do(ctx), into)
}

// ConfigMap reads the named ConfigMap.
func (c *Client) ConfigMap(ctx context.Context, name string) (*corev1.ConfigMap, error) {
	configMap := &corev1.ConfigMap{}
	return configMap, c.Get(ctx, name, configMap)
}

// List reads the objects that a label selector matches.
func (c *Client) List(ctx context.Context, into runtime.Object, selector string) error {
	return receive(c.request("GET", into).Param("labelSelector", selector).Do(ctx), into)
}

// ListMetadata is List for the metadata alone, of objects of the same type as kind.
func (c *Client) ListMetadata(ctx context.Context, kind Object, selector string) ([]metav1.PartialObjectMetadata, error) {
	result := c.request("GET", kind).Param("labelSelector", selector).SetHeader("Accept", metadataOnly).Do(ctx)
	var list metav1.PartialObjectMetadataList
	err := receiveJSON(result, &list)
	return list.Items, err
}

// Create creates an object, and updates it from the server's answer.
func (c *Client) Create(ctx context.Context, object Object) error {
	return receive(c.request("POST", object).Body(object).Do(ctx), object)
}

// UpdateStatus writes an object's status, and updates the object from the server's answer.
func (c *Client) UpdateStatus(ctx context.Context, object Object) error {
	request := c.request("PUT", object).Name(object.GetName()).SubResource("status")
	return receive(request.Body(object).Do(ctx), object)
}

// Apply sends an object, which has to state its kind, by server-side apply. It updates its UID and generation.
func (c *Client) Apply(ctx context.Context, object Object, options metav1.PatchOptions) error {
	data, err := json.Marshal(object)
	if err != nil {
		return err
	}
	request := c.request("PATCH", object).Name(object.GetName()).
		SetHeader("Content-Type", string(types.ApplyPatchType)).
		SpecificallyVersionedParams(&options, metav1.ParameterCodec, metav1.SchemeGroupVersion)
	var applied metav1.PartialObjectMetadata
	if err := receiveJSON(request.Body(data).Do(ctx), &applied); err != nil {
		return err
	}
	object.SetUID(applied.UID)
	object.SetGeneration(applied.Generation)
	return nil
}

// Delete deletes an object.
func (c *Client) Delete(ctx context.Context, object Object) error {
	return failure(c.request("DELETE", object).Name(object.GetName()).Do(ctx))
}

func (c *Client) request(verb string, object runtime.Object) *rest.Request {
	switch object.(type) {
	case *corev1.ConfigMap, *corev1.ConfigMapList:
		return c.core.Verb(verb).Namespace(c.namespace).Resource("configmaps")
	case *v1alpha1.ScheduleProblem, *v1alpha1.ScheduleProblemList:
		return c.jobshop.Verb(verb).Namespace(c.namespace).Resource("scheduleproblems")
	case *v1alpha1.SolverRun, *v1alpha1.SolverRunList:
		return c.jobshop.Verb(verb).Namespace(c.namespace).Resource("solverruns")
	}
	panic(fmt.Sprintf("kube: no resource for %T", object))
}

func receive(result rest.Result, into runtime.Object) error {
	if err := failure(result); err != nil {
		return err
	}
	// Decoding would keep the fields that the answer leaves out.
	reflect.ValueOf(into).Elem().SetZero()
	return result.Into(into)
}

func receiveJSON[T metav1.PartialObjectMetadata | metav1.PartialObjectMetadataList](result rest.Result, into *T) error {
	if err := failure(result); err != nil {
		return err
	}
	data, err := result.Raw()
	if err != nil {
		return err
	}
	return json.Unmarshal(data, into)
}

// failure tells a missing resource from a missing object, which the server's answer names.
func failure(result rest.Result) error {
	err := result.Error()
	status, isStatus := errors.AsType[*apierrors.StatusError](err)
	if !isStatus || !apierrors.IsNotFound(err) {
		return err
	}
	details := status.Status().Details
	if apierrors.IsUnexpectedServerError(err) || details == nil || details.Name == "" {
		return fmt.Errorf("%w: %s", ErrNotInstalled, status.Status().Message)
	}
	return err
}
