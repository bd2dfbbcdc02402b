version: v2
clean: true
inputs:
  - directory: ../../../proto
managed:
  enabled: true
  override:
    - file_option: go_package
      value: harq-oracle/example/harqv1
plugins:
  - local: [go, tool, protoc-gen-go]
    out: harqv1
    opt: module=harq-oracle/example/harqv1
  - local: [go, tool, protoc-gen-go-grpc]
    out: harqv1
    opt: module=harq-oracle/example/harqv1
