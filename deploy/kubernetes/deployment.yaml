apiVersion: apps/v1
kind: Deployment
metadata:
  name: harq
spec:
  # The autoscaler sets the number of replicas.
  selector:
    matchLabels:
      app.kubernetes.io/name: harq
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: harq
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The shutdown delay, and ten seconds for the calls in flight.
      terminationGracePeriodSeconds: 20
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: harq
      containers:
        - name: harq-server
          image: localhost/harq-oracle:latest
          imagePullPolicy: IfNotPresent
          env:
            - {name: HARQ_SHUTDOWN_DELAY, value: '5'}
            # Clients look the Service up again only when a connection ends.
            - {name: HARQ_MAX_CONNECTION_AGE, value: '60'}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: metrics, containerPort: 9464}
          readinessProbe:
            grpc: {port: 50051, service: harq.v1.HarqOracleService}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 2
          livenessProbe:
            grpc: {port: 50051}
            periodSeconds: 10
            timeoutSeconds: 5
          resources:
            requests: {cpu: '1', memory: 256Mi}
            limits: {cpu: '2', memory: 3584Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
