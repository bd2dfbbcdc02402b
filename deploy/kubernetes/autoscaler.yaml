apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: harq
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: harq}
  minReplicas: 2
  maxReplicas: 16
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
