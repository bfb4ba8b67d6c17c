package dev.trinity.infra;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trinity.client.KeyFile;
import dev.trinity.client.RootKey;
import dev.trinity.infra.cloud.Caller;
import dev.trinity.infra.cloud.Command;
import dev.trinity.infra.cloud.Emulators;
import dev.trinity.infra.cloud.Fault;
import dev.trinity.infra.cloud.StorageProxy;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.kms.KmsClient;

/** Key files wrapped by AWS KMS, in the library and the command, on moto's KMS. */
class KmsIT {
  private static final String ENDPOINT = "aws.endpointUrlKms";
  private static final Map<String, String> CONTEXT = Map.of("purpose", "trinity-root-key");
  private static final String FIXES = "id,lat,lon,time\nbus,52.25,21.5,2024-01-15T08:30:00Z\n";

  private static URI moto;
  private static KmsClient admin;

  private final RootKey key = RootKey.generate();
  private String arn;
  @TempDir Path home;

  @BeforeAll
  static void startKms() throws IOException, InterruptedException {
    moto = Emulators.startKms();
    // Not the tests' usual region: the product must take the region from the ARN.
    admin =
        KmsClient.builder()
            .endpointOverride(moto)
            .region(Region.EU_WEST_1)
            .credentialsProvider(Caller.OWNER)
            .build();
  }

  @AfterAll
  static void forgetEndpoint() {
    System.clearProperty(ENDPOINT);
  }

  @BeforeEach
  void createKey() {
    System.setProperty(ENDPOINT, moto.toString());
    arn = admin.createKey().keyMetadata().arn();
  }

  @Test
  void theFileIsWhatTheFormatsPageSays() throws NoSuchAlgorithmException {
    String text = KeyFile.wrappedByKms(key, arn, Caller.OWNER).text();
    String blob = text.split(":", -1)[9];
    byte[] plain =
        admin
            .decrypt(
                it ->
                    it.ciphertextBlob(SdkBytes.fromByteArray(HexFormat.of().parseHex(blob)))
                        .encryptionContext(CONTEXT))
            .plaintext()
            .asByteArray();

    assertThat(text).isEqualTo(line(arn, blob)).doesNotContain(HexFormat.of().formatHex(plain));
    assertThat(KeyFile.of(key).text()).contains(":plain:" + HexFormat.of().formatHex(plain) + ":");
    assertThat(KeyFile.parse(text).keyFromKms(Caller.USER)).isEqualTo(key);
    assertThat(KeyFile.parse(text).isProtected()).isFalse();
  }

  @Test
  void aFileMadeThroughAnAliasOutlivesTheAlias() {
    admin.createAlias(it -> it.aliasName("alias/fleet").targetKeyId(arn));
    KeyFile file = KeyFile.wrappedByKms(key, arn.replaceAll("key/.*", "alias/fleet"), Caller.OWNER);
    admin.deleteAlias(it -> it.aliasName("alias/fleet"));

    assertThat(file.kmsKey()).contains(arn);
    assertThat(file.keyFromKms(Caller.OWNER)).isEqualTo(key);
  }

  @Test
  void aCiphertextOfSomethingElseIsNeverTakenForTheKey() throws NoSuchAlgorithmException {
    KeyFile otherPurpose = KeyFile.parse(line(arn, encrypt(new byte[32], Map.of())));
    KeyFile tooShort = KeyFile.parse(line(arn, encrypt(new byte[16], CONTEXT)));

    assertThat(Failure.of(() -> otherPurpose.keyFromKms(Caller.OWNER))).startsWith("WRONG_KEY");
    assertThat(Failure.of(() -> tooShort.keyFromKms(Caller.OWNER))).startsWith("DAMAGED");
  }

  @Test
  void aKeyThatDoesNotExistOrNoCredentialsAreNamed() {
    String absent = arn.replaceAll("key/.*", "key/00000000-0000-4000-8000-000000000000");

    assertThat(Failure.of(() -> KeyFile.wrappedByKms(key, absent, Caller.OWNER)))
        .contains("WRONG_KEY", absent, "no such key");
    assertThat(
            Failure.of(
                () ->
                    KeyFile.wrappedByKms(
                        key,
                        arn,
                        () -> {
                          throw SdkClientException.create("none");
                        })))
        .contains("DENIED", "AWS_PROFILE");
  }

  /** moto enforces none of these, so a stand-in gives KMS's answers. */
  @ParameterizedTest
  @CsvSource({
    "400, AccessDeniedException, DENIED, allowed kms:Decrypt",
    "400, DisabledException, WRONG_KEY, Enable the key",
    "400, KMSInvalidStateException, WRONG_KEY, pending deletion",
    "500, KMSInternalException, UNAVAILABLE, Try again"
  })
  void aKeyIsNotWrappedUnlessKmsWillAlsoUnwrapIt(int status, String code, String kind, String fix) {
    String encrypted = "{\"KeyId\": \"" + arn + "\", \"CiphertextBlob\": \"AAAA\"}";
    try (StorageProxy kms =
        new StorageProxy(
            call ->
                call.operation().equals("Encrypt")
                    ? new Fault.Answer(200, encrypted)
                    : Fault.error(call, status, code))) {
      System.setProperty(ENDPOINT, kms.url().toString());

      assertThat(Failure.of(() -> KeyFile.wrappedByKms(key, arn, Caller.OWNER)))
          .startsWith(kind)
          .contains(code, fix);
    }
  }

  @Test
  void theCommandSetsUpAndRotatesUnderKmsAndMovesAKeyInAndOut() throws IOException {
    Files.writeString(home.resolve("fixes.csv"), FIXES);
    Command trinity = connected(Command.in(home)).with("TRINITY_DB", "db");

    assertThat(trinity.run("setup", "--key", "a.key", "--kms-key", arn, "fixes.csv")).contains(arn);
    assertThat(trinity.run("search", "--key", "a.key", "--id", "bus")).isEqualTo(FIXES);

    Command withPassphrase = trinity.with("TRINITY_PASSPHRASE", "for the safe");
    withPassphrase.run("protect", "--key", "a.key", "--to-key", "b.key");
    String other = admin.createKey().keyMetadata().arn();
    withPassphrase.run("protect", "--key", "b.key", "--to-key", "c.key", "--kms-key", other);

    RootKey made = KeyFile.read(home.resolve("a.key")).keyFromKms(Caller.OWNER);
    assertThat(home.resolve("b.key")).content().startsWith("trinity-key:1:argon2id:");
    assertThat(KeyFile.read(home.resolve("c.key")).kmsKey()).contains(other);
    assertThat(KeyFile.read(home.resolve("c.key")).keyFromKms(Caller.OWNER)).isEqualTo(made);

    trinity.run("rotate", "--key", "a.key", "--to-key", "d.key", "--kms-key", other);
    assertThat(KeyFile.read(home.resolve("d.key")).kmsKey()).contains(other);
    assertThat(trinity.run("search", "--key", "d.key", "--id", "bus")).isEqualTo(FIXES);
    assertThatThrownBy(() -> trinity.run("search", "--key", "c.key"))
        .hasMessageContaining("rotated");
  }

  @Test
  void withoutTheSdkOnlyKmsIsRefusedAndAPlainKeyLoadsNoSdkAtAll() throws IOException {
    String withoutKms =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.matches(".*kms-[0-9.]+jar"))
            .collect(Collectors.joining(File.pathSeparator));
    Command trinity = connected(Command.of(withoutKms, home));

    assertThatThrownBy(() -> trinity.run("setup", "--db", "db", "--key", "k", "--kms-key", arn))
        .hasMessageContaining("Add the dependency software.amazon.awssdk:kms");
    assertThat(home).isEmptyDirectory();

    trinity
        .with("JAVA_TOOL_OPTIONS", "-Xlog:class+load:file=classes.txt:none")
        .run("setup", "--db", "db", "--key", "k");
    assertThat(Files.readAllLines(home.resolve("classes.txt")))
        .anyMatch(name -> name.startsWith("dev.trinity.client.KeyFile "))
        .filteredOn(name -> name.matches("software.amazon.awssdk.(core|services|regions)\\..*"))
        .isEmpty();
  }

  private static Command connected(Command command) {
    return command.as(Caller.OWNER).with("AWS_ENDPOINT_URL_KMS", moto);
  }

  private String encrypt(byte[] plain, Map<String, String> context) {
    SdkBytes bytes = SdkBytes.fromByteArray(plain);
    return HexFormat.of()
        .formatHex(
            admin
                .encrypt(it -> it.keyId(arn).plaintext(bytes).encryptionContext(context))
                .ciphertextBlob()
                .asByteArray());
  }

  private static String line(String arn, String blob) throws NoSuchAlgorithmException {
    String body = "trinity-key:2:aws-kms:" + arn + ":" + blob + ":";
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(body.getBytes(UTF_8));
    return body + HexFormat.of().formatHex(digest, 0, 8);
  }
}
