"""A gRPC server in front of the real one, which records calls and can fail or stall them."""

import threading
from concurrent.futures import ThreadPoolExecutor

import grpc

UNLIMITED = [("grpc.max_receive_message_length", -1)]


class Relay(grpc.GenericRpcHandler):
    def __init__(self, upstream, failures=(), stall=False):
        self.requests = []
        self._failures = list(failures)
        self._stall = stall
        self._stopped = threading.Event()
        self._channel = grpc.insecure_channel(upstream, UNLIMITED)
        self._server = grpc.server(ThreadPoolExecutor(2), handlers=[self], options=UNLIMITED)
        port = self._server.add_insecure_port("127.0.0.1:0")
        self.address = f"127.0.0.1:{port}"
        self._server.start()

    def service(self, handler_call_details):
        def forward(request, context):
            self.requests.append(request)
            if self._failures:
                context.abort(self._failures.pop(0), "planted")
            if self._stall:
                self._stopped.wait(30)
            return self._channel.unary_unary(handler_call_details.method)(request, timeout=60)

        return grpc.unary_unary_rpc_method_handler(forward)

    def stop(self):
        self._stopped.set()
        self._server.stop(None).wait()
        self._channel.close()
