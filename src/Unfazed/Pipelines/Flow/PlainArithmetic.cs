using System.Diagnostics.CodeAnalysis;
using System.Reflection.Metadata;

namespace Unfazed;

/// <summary>Tells the lambdas that cannot throw, which lose no frame of a trace when they are inlined. In doubt it says no.</summary>
internal static class PlainArithmetic
{
    private const int MaxLength = 128;

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "It reads the body that will run, whatever trimming made of it.")]
    public static bool Is(Delegate lambda)
    {
        if (lambda.GetInvocationList().Length > 1 || lambda.Method.GetMethodBody()?.GetILAsByteArray() is not { Length: <= MaxLength } il)
        {
            return false;
        }

        bool hasThis = lambda.Target is not null && !lambda.Method.IsStatic;
        var previous = ILOpCode.Nop;
        bool hasDivisor = false;
        for (int at = 0; at < il.Length;)
        {
            var code = (ILOpCode)(il[at] == 0xFE ? (il[at++] << 8) | il[at++] : il[at++]);
            int? operandLength = code switch
            {
                ILOpCode.Div or ILOpCode.Rem or ILOpCode.Div_un or ILOpCode.Rem_un => hasDivisor ? 0 : null,
                ILOpCode.Ldfld => hasThis && previous == ILOpCode.Ldarg_0 ? 4 : null,
                _ => OperandLengthIfSafe(code),
            };
            if (operandLength is not { } length)
            {
                return false;
            }

            hasDivisor = IsPositiveConstant(code, il.AsSpan(at, length)) || (hasDivisor && code == ILOpCode.Conv_i8);

            // The instruction after the next may be reached by a jump, with something else on the stack.
            if (previous is ILOpCode.Br_s && (hasDivisor || code == ILOpCode.Ldarg_0))
            {
                return false;
            }

            previous = code;
            at += length;
        }

        return true;
    }

    private static bool IsPositiveConstant(ILOpCode code, ReadOnlySpan<byte> operand) => code switch
    {
        >= ILOpCode.Ldc_i4_1 and <= ILOpCode.Ldc_i4_8 => true,
        ILOpCode.Ldc_i4_s or ILOpCode.Ldc_i4 => (sbyte)operand[^1] >= 0 && operand.ContainsAnyExcept((byte)0),
        _ => false,
    };

    private static int? OperandLengthIfSafe(ILOpCode code) => code switch
    {
        ILOpCode.Nop or (>= ILOpCode.Ldarg_0 and <= ILOpCode.Stloc_3) or (>= ILOpCode.Ldnull and <= ILOpCode.Ldc_i4_8) => 0,
        ILOpCode.Pop or ILOpCode.Ret or ILOpCode.Add or ILOpCode.Sub or ILOpCode.Mul => 0,
        (>= ILOpCode.And and <= ILOpCode.Conv_u8) or (>= ILOpCode.Ceq and <= ILOpCode.Clt_un) => 0,
        ILOpCode.Ldc_i4_s or (>= ILOpCode.Br_s and <= ILOpCode.Blt_un_s) => 1,
        ILOpCode.Ldc_i4 or ILOpCode.Ldc_r4 => 4,
        ILOpCode.Ldc_i8 or ILOpCode.Ldc_r8 => 8,
        _ => null,
    };
}
