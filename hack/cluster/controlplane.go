//go:build linux

package main

import (
	"context"
	"crypto/rand"
	"errors"

	"k8s.io/client-go/tools/clientcmd"
	clientcmdapi "k8s.io/client-go/tools/clientcmd/api"
	"k8s.io/client-go/util/cert"
)

const (
	// The node's address is also that of the "kubernetes" Service, so pods need no kube-proxy to reach the API.
	nodeAddress  = "10.96.0.1"
	serviceRange = "10.96.0.0/24"

	kubeconfigPath  = stateDir + "/kubeconfig"
	certificatePath = stateDir + "/server.crt"
	keyPath         = stateDir + "/server.key"
	tokensPath      = stateDir + "/tokens.csv"
)

func startControlPlane(ctx context.Context, daemons supervisor) (apiServer *daemon, err error) {
	if err := writeCredentials(); err != nil {
		return nil, err
	}
	if _, err := daemons.start("etcd", "--data-dir="+stateDir+"/etcd", "--unsafe-no-fsync"); err != nil {
		return nil, err
	}
	apiServer, err = daemons.start("kube-apiserver",
		"--etcd-servers=http://127.0.0.1:2379",
		"--advertise-address="+nodeAddress,
		"--secure-port=443",
		"--service-cluster-ip-range="+serviceRange,
		"--tls-cert-file="+certificatePath,
		"--tls-private-key-file="+keyPath,
		"--token-auth-file="+tokensPath,
		"--authorization-mode=RBAC",
		// Stricter than the default, as OpenShift is.
		"--enable-admission-plugins=OwnerReferencesPermissionEnforcement",
		"--service-account-issuer=https://kubernetes.default.svc",
		"--service-account-key-file="+keyPath,
		"--service-account-signing-key-file="+keyPath,
		"--kubelet-preferred-address-types=InternalIP",
	)
	if err != nil {
		return nil, err
	}
	if err := apiServer.await(ctx, kubectl("get", "--raw=/readyz")...); err != nil {
		return nil, err
	}
	if _, err := daemons.start(soleReplica("kube-scheduler")...); err != nil {
		return nil, err
	}
	controllers, err := daemons.start(append(soleReplica("kube-controller-manager"), "--root-ca-file="+certificatePath)...)
	if err != nil {
		return nil, err
	}
	return apiServer, controllers.await(ctx, kubectl("get", "serviceaccount/default")...)
}

// soleReplica starts a component's command line. With no lease to lose, it outlives an outage of the API server.
func soleReplica(component string) []string {
	return []string{component, "--kubeconfig=" + kubeconfigPath, "--leader-elect=false", "--secure-port=0", "--kube-api-qps=200", "--kube-api-burst=400"}
}

func kubectl(args ...string) []string {
	return append([]string{"kubectl", "--kubeconfig=" + kubeconfigPath, "--cache-dir=" + stateDir + "/kubectl"}, args...)
}

// writeCredentials makes one certificate and one administrator's token, which all components share.
func writeCredentials() error {
	certificate, key, err := cert.GenerateSelfSignedCertKey(nodeAddress, nil, nil)
	if err != nil {
		return err
	}
	const name = "jobshop-local"
	token := rand.Text()
	return errors.Join(
		writeFile(certificatePath, certificate),
		writeFile(keyPath, key),
		writeFile(tokensPath, []byte(token+",admin,admin,system:masters\n")),
		clientcmd.WriteToFile(clientcmdapi.Config{
			CurrentContext: name,
			Contexts:       map[string]*clientcmdapi.Context{name: {Cluster: name, AuthInfo: name}},
			Clusters:       map[string]*clientcmdapi.Cluster{name: {Server: "https://" + nodeAddress, CertificateAuthorityData: certificate}},
			AuthInfos:      map[string]*clientcmdapi.AuthInfo{name: {Token: token}},
		}, kubeconfigPath),
	)
}
