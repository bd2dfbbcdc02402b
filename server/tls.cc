#include "server/tls.h"

#include <openssl/pem.h>

#include <fstream>
#include <sstream>

#include "core/refusal.h"

namespace harq::server {
namespace {

template <typename Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

struct PemFile {
  const char* flag;
  std::string path;
  std::string text;
};

absl::Status Unusable(const PemFile& file, const char* reason) {
  return absl::InvalidArgumentError(absl::StrCat(file.path, " (", file.flag, ") ", reason));
}

absl::StatusOr<PemFile> ReadPem(const char* flag, const std::string& path) {
  PemFile file{flag, path, ""};
  const std::ifstream in(path);
  if (!in) return Unusable(file, "cannot be read");
  std::ostringstream text;
  text << in.rdbuf();
  file.text = text.str();
  return file;
}

Owned<BIO> OpenPem(const PemFile& file) {
  return {BIO_new_mem_buf(file.text.data(), static_cast<int>(file.text.size())), BIO_free_all};
}

// Without it, OpenSSL would ask on the terminal.
int NoPassphrase(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*data*/) { return -1; }

absl::StatusOr<Owned<X509>> FirstCertificate(const PemFile& file) {
  Owned<X509> first(PEM_read_bio_X509(OpenPem(file).get(), nullptr, NoPassphrase, nullptr),
                    X509_free);
  if (first == nullptr) return Unusable(file, "holds no PEM certificate");
  return first;
}

absl::Status CheckIdentity(const PemFile& cert, const PemFile& key) {
  HARQ_ASSIGN_OR_RETURN(const Owned<X509> certificate, FirstCertificate(cert));
  if (X509_cmp_current_time(X509_get0_notAfter(certificate.get())) < 0) {
    return Unusable(cert, "has expired");
  }
  const Owned<EVP_PKEY> private_key(
      PEM_read_bio_PrivateKey(OpenPem(key).get(), nullptr, NoPassphrase, nullptr), EVP_PKEY_free);
  if (private_key == nullptr) return Unusable(key, "holds no unencrypted PEM private key");
  if (X509_check_private_key(certificate.get(), private_key.get()) != 1) {
    return Unusable(key, "is not the key of the certificate");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> LoadCredentials(const TlsFiles& files) {
  if (files.cert.empty() && files.key.empty() && files.client_ca.empty()) {
    return grpc::InsecureServerCredentials();
  }
  if (files.cert.empty() || files.key.empty()) {
    return absl::InvalidArgumentError("TLS needs both --tls-cert and --tls-key");
  }
  HARQ_ASSIGN_OR_RETURN(const PemFile cert, ReadPem("--tls-cert", files.cert));
  HARQ_ASSIGN_OR_RETURN(const PemFile key, ReadPem("--tls-key", files.key));
  HARQ_RETURN_IF_ERROR(CheckIdentity(cert, key));
  grpc::SslServerCredentialsOptions options(GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE);
  options.pem_key_cert_pairs.push_back({key.text, cert.text});
  if (!files.client_ca.empty()) {
    HARQ_ASSIGN_OR_RETURN(const PemFile ca, ReadPem("--tls-client-ca", files.client_ca));
    HARQ_RETURN_IF_ERROR(FirstCertificate(ca).status());
    options.pem_root_certs = ca.text;
    options.client_certificate_request = GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY;
  }
  return grpc::SslServerCredentials(options);
}

}  // namespace harq::server
