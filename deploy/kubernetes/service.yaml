# Headless: a cluster IP would balance connections, and a gRPC client opens only one. Clients dial
# dns:///harq:50051 with the round_robin policy.
apiVersion: v1
kind: Service
metadata:
  name: harq
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: harq
  ports:
    - {name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c}
    - {name: metrics, port: 9464, targetPort: metrics}
