package dev.rowgate.core.identity;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.text.ParseException;
import java.util.Date;
import java.util.Optional;
import java.util.function.Supplier;

/** Signs and checks Rowgate's own tokens, which are JWTs. */
final class Tokens {
    private static final String ISSUER = "rowgate";
    private static final String EPOCH = "epoch";

    private final Supplier<String> secret;

    Tokens(Supplier<String> secret) {
        this.secret = secret;
    }

    @SuppressWarnings("JavaUtilDate") // The library's type.
    String sign(Token token) {
        JWTClaimsSet claims = new JWTClaimsSet.Builder()
                .issuer(ISSUER)
                .jwtID(token.id())
                .subject(token.user())
                .claim(EPOCH, token.epoch())
                .expirationTime(Date.from(token.expires()))
                .build();
        SignedJWT jwt = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), claims);
        try {
            jwt.sign(new MACSigner(key()));
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
        return jwt.serialize();
    }

    /** Empty unless this deployment signed it. It may have expired. */
    Optional<Token> verify(String text) {
        try {
            SignedJWT jwt = SignedJWT.parse(text);
            if (!jwt.getHeader().getAlgorithm().equals(JWSAlgorithm.HS256) || !jwt.verify(new MACVerifier(key()))) {
                return Optional.empty();
            }
            JWTClaimsSet claims = jwt.getJWTClaimsSet();
            return Optional.of(new Token(
                    claims.getJWTID(),
                    claims.getSubject(),
                    claims.getStringClaim(EPOCH),
                    claims.getExpirationTime().toInstant()));
        } catch (ParseException | JOSEException e) {
            return Optional.empty();
        }
    }

    private byte[] key() {
        return Crypto.deriveKey(secret.get(), "tokens");
    }
}
