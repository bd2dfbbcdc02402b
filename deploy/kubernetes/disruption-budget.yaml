apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: harq
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: harq
