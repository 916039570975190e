# Redis, and silos with mutual TLS. First make the secret, and set the image of the silos:
#   kubectl create secret generic ies --from-literal=redis-password=... --from-literal=watch-token=... \
#     --from-file=authority.pem --from-file=silo.pem
# Clients must reach the pods' own addresses, so run them inside the cluster.
apiVersion: v1
kind: Service
metadata: {name: ies-redis}
spec:
  selector: {app: ies-redis}
  ports: [{name: redis, port: 6379}]
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {name: ies-redis}
spec:
  serviceName: ies-redis
  replicas: 1
  selector:
    matchLabels: {app: ies-redis}
  template:
    metadata:
      labels: {app: ies-redis}
    spec:
      containers:
        - name: redis
          image: redis:7
          args: [--appendonly, "yes", --requirepass, $(REDISCLI_AUTH)]
          env:
            - {name: REDISCLI_AUTH, valueFrom: {secretKeyRef: {name: ies, key: redis-password}}}
          readinessProbe:
            exec: {command: [redis-cli, ping]}
          volumeMounts: [{name: data, mountPath: /data}]
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources: {requests: {storage: 10Gi}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: ies-silo}
spec:
  replicas: 3
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app: ies-silo}
  template:
    metadata:
      labels: {app: ies-silo}
    spec:
      # On SIGTERM a silo leaves the cluster within 20 s, and its runs go on elsewhere.
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, fsGroup: 1654}
      containers:
        - name: silo
          image: ies
          args:
            - --cluster=redis://ies-redis:6379
            - --address=$(POD_IP)
            - --port=11111
            - --gateway-port=30000
            - --watch-at=$(POD_IP):8080
            - --authority=/secrets/authority.pem
            - --certificate=/secrets/silo.pem
          env:
            - {name: POD_IP, valueFrom: {fieldRef: {fieldPath: status.podIP}}}
            - {name: IES_REDIS_PASSWORD, valueFrom: {secretKeyRef: {name: ies, key: redis-password}}}
            - {name: IES_WATCH_TOKEN, valueFrom: {secretKeyRef: {name: ies, key: watch-token}}}
          ports:
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
            - {name: watch, containerPort: 8080}
          startupProbe: {httpGet: {path: /health, port: watch}, periodSeconds: 2, failureThreshold: 90}
          readinessProbe: {httpGet: {path: /health, port: watch}, periodSeconds: 5}
          livenessProbe: {httpGet: {path: /health, port: watch}, periodSeconds: 10, timeoutSeconds: 5}
          resources:
            requests: {cpu: "2", memory: 1Gi}
            limits: {cpu: "2", memory: 2Gi}
          volumeMounts: [{name: secrets, mountPath: /secrets, readOnly: true}]
      volumes:
        - name: secrets
          secret: {secretName: ies, defaultMode: 288}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: ies-silo}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: ies-silo}
