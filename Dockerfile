# BASE must be Debian 12. The first stage makes the .deb, and the second installs only that.
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY scripts/packages.sh scripts/
RUN bash -ec 'source scripts/packages.sh; need "${BUILD_PACKAGES[@]}" "${DEB_PACKAGES[@]}"'
COPY . .
# Compilers at once; 0 is one for each core.
ARG JOBS=0
# Nothing is cached here, and a unity build reads the library headers only once for each target.
RUN cmake --preset release -DCMAKE_CXX_COMPILER_LAUNCHER= \
      -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 \
    && cmake --build build --parallel "$((JOBS > 0 ? JOBS : $(nproc)))" \
    && cpack --config build/CPackConfig.cmake -B /packages

FROM ${BASE}
COPY --from=build /packages/harq-oracle_*.deb /tmp/
RUN apt-get update -qq \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends /tmp/*.deb \
    && rm -rf /tmp/*.deb /var/lib/apt/lists/* /var/cache/apt/archives/*.deb
# Numeric, so that Kubernetes can tell that it is not root.
USER 65532:65532
# A container's loopback is its own, so what is reachable is decided by the ports that are published.
ENV HARQ_LISTEN=0.0.0.0:50051 HARQ_METRICS_LISTEN=0.0.0.0:9464
EXPOSE 50051 9464
HEALTHCHECK --interval=10s --timeout=5s \
  CMD harq health --timeout 3 --server "127.0.0.1:${HARQ_LISTEN##*:}" || exit 1
CMD ["harq-server"]
